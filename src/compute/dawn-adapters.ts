import { messageOf } from '../base/fault';
import type { AdapterSource } from './gpu/adapters';

export interface Dawn {
  create(options: string[]): GPU;
}

/** Dawn crashes once one of these is garbage-collected. */
const instances: GPU[] = [];

function named(dawn: Dawn, name: string): AdapterSource {
  const gpu = dawn.create([`adapter=${name}`]);
  instances.push(gpu);
  return () => gpu.requestAdapter();
}

/**
 * Dawn lists its adapters only when it refuses a name, as its manual says. It chooses by name too, so of two cards
 * of one model it reaches only the first.
 */
export async function dawnAdapters(dawn: Dawn): Promise<AdapterSource[]> {
  const refusal = await named(dawn, '(none)')().then(() => '', messageOf);
  const names = new Set(Array.from(refusal.matchAll(/^ \* .*name: '(.+)'$/gm), ([, name]) => name));
  return names.size > 1 ? [...names].map((name) => named(dawn, name)) : [];
}
