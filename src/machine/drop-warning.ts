/** What a host does with drops that nobody listens for: it warns of the first. */
export function dropWarning(
  caller: string,
  warn: (message: string, dropped: unknown) => void,
  cure = 'Pass onDropped to handle drops',
): (dropped: { readonly reason: string }) => void {
  let hasWarned = false;
  return (dropped) => {
    if (hasWarned) return;
    hasWarned = true;
    warn(`${caller} dropped input as '${dropped.reason}', and warns only once. ${cure}.`, dropped);
  };
}
