import { messageOf } from '../src/base/fault';
import { arrange, type Wishes } from '../src/picture/arrangement';
import type { Diagram } from '../src/picture/diagram';

self.addEventListener('message', ({ data }: MessageEvent<{ id: number; diagram: Diagram; wishes: Wishes }>) => {
  const { id, diagram, wishes } = data;
  arrange(diagram, wishes).then(
    (arrangement) => self.postMessage({ id, arrangement }),
    (error: unknown) => self.postMessage({ id, error: messageOf(error) }),
  );
});
