// The entry point of a compute thread.
import { parentPort, workerData } from 'node:worker_threads';
import { type Assignment, instantiate, type ThreadSetup, takeTasks } from './tasks';

const setup = workerData as ThreadSetup;
const kernels = instantiate(setup);
const words = new Int32Array(setup.memory.buffer);

parentPort?.on('message', (assignment: Assignment) => {
  takeTasks(kernels, words, assignment);
  parentPort?.postMessage('done');
});
