import type { Code } from './codes';

/** A mistake in the user's model, data or request. Every other exception is a bug. */
export class Fault extends Error {
  constructor(
    /** Stable, for programs and quick fixes. */
    readonly code: Code,
    message: string,
    /** The variables concerned, so that an editor can point at them. */
    readonly nodes: readonly string[] = [],
    /** What the first of them was probably meant to be. */
    readonly meant?: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
