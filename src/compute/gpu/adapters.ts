// WebGPU cannot list adapters. They are found by asking in several ways, and told apart by what they say of themselves.
import type { AdapterInfo } from './commands';

/** An adapter gives only one device, so it is the way to it that is kept. */
export type AdapterSource = () => Promise<GPUAdapter | null>;

export function describeAdapter(adapter: GPUAdapter): AdapterInfo {
  // The Chromium of older editors has no `info`, and has `isFallbackAdapter` on the adapter itself.
  const { vendor, architecture, device, description } = adapter.info ?? {};
  const isFallbackAdapter = [adapter.info, adapter].some(
    (part) => part && 'isFallbackAdapter' in part && part.isFallbackAdapter,
  );
  const name = [vendor, architecture].filter(Boolean).join(' ') || description || 'an unnamed adapter';
  const details = [device, description].filter(Boolean).join(', ');
  return { name, details, software: isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(name + details) };
}

/** In the order of their sources. A software adapter would only hold up a real one, so it counts only if it is first. */
export async function distinctAdapters(
  sources: readonly AdapterSource[],
): Promise<{ source: AdapterSource; info: AdapterInfo }[]> {
  const found: { source: AdapterSource; info: AdapterInfo }[] = [];
  for (const source of sources) {
    const adapter = await source();
    if (!adapter) continue;
    const info = describeAdapter(adapter);
    const isKnown = found.some((known) => known.info.name === info.name && known.info.details === info.details);
    if (found.length === 0 || !(isKnown || info.software)) found.push({ source, info });
  }
  return found;
}
