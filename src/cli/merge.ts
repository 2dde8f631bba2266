import { resolve } from 'node:path';
import { range } from '../base/collections';
import { Fault } from '../base/fault';
import { messagesOf } from '../base/notice';
import { counted } from '../base/wording';
import { upgraded } from '../protocol/stored-report';
import { mergeStability } from '../search/bootstrap';
import type { Stability } from '../search/report';
import type { PrintedReport } from '../session/requests';
import type { Session } from '../session/session';
import { printReport } from './search';

type Shard = PrintedReport & { stability: Stability };

async function readShard(session: Session, file: string): Promise<Shard> {
  const { text } = await session.files.decoded(resolve(file));
  let shard: Partial<Shard> | undefined;
  try {
    shard = JSON.parse(text);
  } catch {
    // Reported below, like any other file that is no shard.
  }
  if (
    Array.isArray(shard?.stability?.pairs) &&
    Array.isArray(shard.stability.resamples) &&
    shard.settings &&
    shard.graph
  )
    // Its other keys were written with these.
    return upgraded(shard as Shard);
  throw new Fault(
    'bad-file',
    `${file} is no complete output of causal search --bootstrap N --shard I/K. Run that shard again.`,
  );
}

/** All that must agree between shards: everything but where and how fast they ran. */
function identityOf({ version, dataSha256, dataOptions, graph, settings }: Shard): Record<string, unknown> {
  const { shard, backend, threads, devices, memory, timeout, verbose, knowledge, ...rest } = settings;
  return { version, data: dataSha256, 'the data options': dataOptions, ...rest, graph };
}

export async function merge(session: Session, files: readonly string[], { json }: { json?: boolean }): Promise<void> {
  const shards = await Promise.all(files.map((file) => readShard(session, file)));
  const [first] = shards;
  const owners = new Map<number, string>();
  shards.forEach((shard, index) => {
    const [ours, theirs] = [identityOf(first), identityOf(shard)];
    const differing = Object.keys(ours).find((key) => JSON.stringify(ours[key]) !== JSON.stringify(theirs[key]));
    if (differing)
      throw new Fault(
        'bad-file',
        `${files[0]} and ${files[index]} differ in ${differing}, so they are not shards of one run.`,
      );
    for (const resample of shard.stability.resamples) {
      if (owners.has(resample))
        throw new Fault(
          'bad-file',
          `${owners.get(resample)} and ${files[index]} both hold resample ${resample + 1}. Give each shard once.`,
        );
      owners.set(resample, files[index]);
    }
  });
  const missing = range(first.settings.bootstrap).filter((resample) => !owners.has(resample));
  if (missing.length > 0) {
    const count = Number(first.settings.shard?.split('/')[1] ?? 1);
    const shares = [...new Set(missing.map((resample) => `${(resample % count) + 1}/${count}`))].join(', ');
    throw new Fault('bad-file', `The shards lack ${counted(missing.length, 'resample')}. Run and add ${shares}.`);
  }
  const stability = mergeStability(shards.map((shard) => shard.stability));
  const byMessage = new Map(shards.flatMap((shard) => shard.notices).map((notice) => [notice.message, notice]));
  const notices = [...byMessage.values()];
  const settings = { ...first.settings, shard: undefined };
  await printReport({ ...first, settings, stability, notices, warnings: messagesOf(notices) }, json);
}
