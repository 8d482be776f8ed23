// One server in one process. It says where it listens, and answers each message with what that names.
import { Session } from 'node:inspector/promises';
import { SERVERS } from './servers.js';

const inspector = new Session();
const COMMANDS = {
  usage: () => process.cpuUsage(),
  async startProfile() {
    inspector.connect();
    await inspector.post('Profiler.enable');
    return inspector.post('Profiler.start');
  },
  stopProfile: () => inspector.post('Profiler.stop'),
};

const app = await SERVERS[process.argv[2]]();
process.on('message', (command) => void Promise.resolve(COMMANDS[command]()).then((result) => process.send(result)));
process.send(await app.listen({ port: 0, host: '127.0.0.1' }));
