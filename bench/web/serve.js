// One server in one process. It says where it listens, and answers each message with the CPU time that it has used.
import { SERVERS } from './servers.js';

const app = await SERVERS[process.argv[2]]();
process.on('message', () => process.send(process.cpuUsage()));
process.send(await app.listen({ port: 0, host: '127.0.0.1' }));
