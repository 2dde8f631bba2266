// The coefficients of fits on the given columns alone, shared by all threads. A fit has the same bits whoever makes it.
import { recall, remember } from '../shared-cache';
import { cacheHeader } from './columns';
import { coefficients } from './equations';
import { thinning } from './groups';
import { given, givenCount } from './terms';

/** `gappy` is the other column whose gaps count, or -1. */
function tagOf(response: i32, gappy: i32): u64 {
  return (response as u64) | (((gappy + 1) as u64) << 20) | ((thinning as u64) << 40);
}

/** Says whether the coefficients were known, and are now set. */
export function recallFit(response: i32, gappy: i32): bool {
  return recall(cacheHeader, tagOf(response, gappy), given, givenCount, coefficients);
}

export function rememberFit(response: i32, gappy: i32, size: i32): void {
  remember(cacheHeader, tagOf(response, gappy), given, givenCount, coefficients, 8 * size);
}
