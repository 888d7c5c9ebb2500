/** The port on the command line. Without a valid one, it prints the usage and exits. */
export function portArgument(script: string): number {
  const [given = '', ...extra] = process.argv.slice(2);
  const port = Number(given);
  if (/^\d+$/.test(given) && port >= 1 && port <= 65_535 && !extra.length) return port;
  console.error(`Usage: npx tsx examples/socket/${script} <port from 1 to 65535>`);
  process.exit(2);
}
