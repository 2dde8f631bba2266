// What the count of busy lanes needs of the product, which the API does not export.
import { Control } from '../src/base/control';
import type { GpuReply, GpuRequest } from '../src/compute/gpu/commands';
import { tallyOf } from '../src/compute/gpu/fisher-device';
import { dawnOffers, Machine } from '../src/compute/machine';
import { Session } from '../src/session/session';

/** One share of a scan: of a level, or of all the sizes that max-p tries. */
export interface ScanCount {
  sizes: number[];
  /** The tests of each edge up to the first that separates it. Any that ran beside that one count as idle steps. */
  busySteps: number;
  laneSteps: number;
  records: number;
  trips: number;
}

/** Runs a search on the build of the scan that counts its steps. */
export async function countLanes(
  assets: string,
  search: (session: Session, control: Control) => Promise<unknown>,
): Promise<ScanCount[]> {
  const counts: ScanCount[] = [];
  let sizes = new Set<number>();
  let trips = 0;

  async function watched(request: GpuRequest, send: (request: GpuRequest) => Promise<GpuReply>): Promise<GpuReply> {
    if (request.type !== 'execute') return send(request);
    const dispatches = request.commands.filter((command) => command.op === 'dispatch');
    if (dispatches.some(({ kernel }) => kernel.startsWith('fisher'))) trips++;
    for (const dispatch of dispatches.filter(({ kernel }) => kernel === 'fisher')) {
      dispatch.kernel = 'fisherCounted';
      sizes.add(dispatch.level ?? 0);
    }
    const reply = await send(request);
    if ('reads' in reply && dispatches.some(({ kernel }) => kernel === 'fisherCollect')) {
      const { tests, laneSteps, records } = tallyOf(reply.reads[0]);
      counts.push({ sizes: [...sizes], busySteps: tests, laneSteps, records, trips });
      [sizes, trips] = [new Set(), 0];
    }
    return reply;
  }

  const [dawn] = dawnOffers(assets);
  const connect: typeof dawn.connect = () => {
    const channel = dawn.connect();
    return { close: () => channel.close(), request: (request) => watched(request, (sent) => channel.request(sent)) };
  };
  const session = new Session(new Machine(assets, () => [{ name: dawn.name, connect }]));
  try {
    await search(session, new Control());
  } finally {
    await session.close();
  }
  return counts;
}
