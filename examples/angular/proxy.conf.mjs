// server/main.ts sets the port.
const target = `http://127.0.0.1:${process.env.SERVER_PORT}`;

export default { '/api/**': { target }, '/feed': { target, ws: true } };
