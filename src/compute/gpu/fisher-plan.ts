// The sizes of a scan on a device, worked out from the nodes alone: its shares, its buffers and its rounds.
import { binomial } from '../../numeric/subsets';
import { CANDIDATE, countRoles, type Level, OPEN } from '../level';

/** A deeper set would not fit in a lane's registers. */
export const DEEPEST_LEVEL = 13;

/** As in kernels/wgsl/fisher. */
export const LANES = 64;
const PIECE = 16;
const LONGEST_STRETCH = 2 ** 16;
/** Ranks have 32 bits, so the CPU scans an edge that has this many sets at one end. */
const TOO_MANY_SETS = 2 ** 31 - 1;

const SLOTS_PER_SHARE = 2 ** 17;
/** Over the members and the pair of each set: short enough for a display's watchdog on a slow integrated GPU. */
const PIECES_PER_DISPATCH = 2 ** 21;
const BRIEF_PIECES_PER_DISPATCH = 2 ** 16;
/** Among n tests in random order, about ln n are the weakest so far. */
const NOTES_PER_EDGE = 16;
const SPARE_NOTES = 2 ** 17;

/** The most that the sets of one size can need. */
export interface Effort {
  dispatchesFilled: number;
  rounds: number;
  /** The first rounds, which all together cannot fill one dispatch. */
  lightRounds: number;
}

export class ScanPlan {
  readonly shares: number;
  readonly slotsPerShare: number;
  readonly mostEdges: number;
  readonly mostNotes: number;
  readonly mostPieces: number;
  private readonly targets: Int32Array;
  private readonly candidates: Int32Array;
  private readonly widest: number;

  /** The scan takes the sets of each size from `level.size` to `deepest`. With `isBrief`, its dispatches are much shorter. */
  constructor(
    readonly level: Level,
    readonly deepest: number,
    devices: number,
    isBrief: boolean,
  ) {
    const slots = level.roles.length;
    this.shares = devices * Math.ceil(slots / SLOTS_PER_SHARE / devices);
    this.slotsPerShare = Math.ceil(slots / Math.max(1, this.shares));
    this.mostEdges = Math.min(this.slotsPerShare, level.graph.edgeCount);
    this.mostNotes = NOTES_PER_EDGE * this.mostEdges + SPARE_NOTES;
    this.mostPieces = Math.floor((isBrief ? BRIEF_PIECES_PER_DISPATCH : PIECES_PER_DISPATCH) / (deepest + 1));
    this.targets = countRoles(level, OPEN);
    this.candidates = countRoles(level, CANDIDATE);
    this.widest = this.candidates.reduce((most, count) => Math.max(most, count), 0);
  }

  /** Pascal's triangle, with `deepest + 1` numbers in a row. */
  binomials(): Uint32Array {
    const width = this.deepest + 1;
    const table = new Uint32Array((this.widest + 1) * width);
    table[0] = 1;
    for (let at = width; at < table.length; at++)
      table[at] = at % width === 0 ? 1 : Math.min(TOO_MANY_SETS, table[at - width - 1] + table[at - width]);
    return table;
  }

  /** In each round either the dispatch is full or every edge gets its stretch. The last round finds nothing to do. */
  effort(size: number): Effort {
    const { targets, candidates, level } = this;
    let pieces = this.mostEdges;
    for (let node = 0; node < targets.length; node++)
      pieces += (targets[node] * binomial(candidates[node], size)) / PIECE;
    const mostSets = 2 * binomial(this.widest, size);
    const doublings = level.measured ? 0 : Math.ceil(Math.log2(Math.min(mostSets, LONGEST_STRETCH) / PIECE + 1));
    const dispatchesFilled = pieces / this.mostPieces;
    const rounds = doublings + Math.ceil(mostSets / LONGEST_STRETCH) + Math.floor(dispatchesFilled) + 1;
    const lightRounds = Math.min(doublings, Math.max(0, Math.floor(Math.log2(this.mostPieces / this.mostEdges)) + 1));
    return { dispatchesFilled, rounds, lightRounds };
  }
}
