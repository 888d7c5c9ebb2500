const FEEDBACK_TIME = 2000;

/** Makes a button copy text, and say for a moment whether it could. */
export function copyOnClick(button: HTMLElement, text: () => string): void {
  const label = button.textContent;
  let timer: number | undefined;

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = 'Copied';
    } catch {
      button.textContent = 'Cannot copy here';
    }
    clearTimeout(timer);
    timer = window.setTimeout(() => (button.textContent = label), FEEDBACK_TIME);
  }

  button.addEventListener('click', () => void copy());
}
