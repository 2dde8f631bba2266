// The worker's channel clones its messages, so that the GPU's bytes travel as bytes. All else goes as JSON, which
// calls `toJSON` and leaves out functions.
import type { FromWorker, ToWorker } from '../protocol/jobs';

export function packed<Message extends FromWorker | ToWorker>(message: Message): Message | string {
  return message.type === 'gpu' ? message : JSON.stringify(message);
}

export function unpacked<Message extends FromWorker | ToWorker>(sent: Message | string): Message {
  return typeof sent === 'string' ? JSON.parse(sent) : sent;
}
