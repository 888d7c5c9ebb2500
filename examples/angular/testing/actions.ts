// What a user does on the page.

export const press = (within, name) => within.getByRole('button', { name, exact: true }).click();

export const feedIs = (page, status) => page.locator('app-feed-status').getByText(status).waitFor({ timeout: 120_000 });

export async function viewAs(page, user, pages = 1) {
  await page.getByLabel('User').fill(user);
  for (let viewed = 0; viewed < pages; viewed++) await press(page, 'View a page');
}

export const logOut = (page, user) => press(page.getByRole('listitem').filter({ hasText: user }), 'Log out');

export async function track(page, ...events) {
  for (const event of events) {
    await page.getByLabel('Event').fill(event);
    await page.getByLabel('Event').press('Enter');
  }
}
