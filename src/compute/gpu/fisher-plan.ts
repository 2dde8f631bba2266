// The sizes of a scan on a device, worked out from the nodes alone: its shares, its buffers and its rounds.
import { range } from '../../base/collections';
import { binomial } from '../../numeric/subsets';
import { CANDIDATE, countRoles, type Level } from '../level';

/** A deeper set would not fit in a lane's registers. */
export const DEEPEST_LEVEL = 13;

/** As in kernels/wgsl/fisher. */
export const LANES = 64;
const PIECE = 16;
const LONGEST_STRETCH = 2 ** 16;
/** Ranks have 32 bits, so the CPU scans an edge that has this many sets at one end. */
const TOO_MANY_SETS = 2 ** 31 - 1;

const SLOTS_PER_SHARE = 2 ** 17;
/** Divided by 1 more than the size of the sets, it is short enough for a display's watchdog on a slow integrated GPU. */
const PIECES_PER_DISPATCH = 2 ** 21;
const BRIEF_PIECES_PER_DISPATCH = 2 ** 16;
/** Among n tests in random order, about ln n are the weakest so far. */
const NOTES_PER_EDGE = 16;
const SPARE_NOTES = 2 ** 17;

/** The most that the sets of one size can need. */
export interface Effort {
  size: number;
  pieces: number;
  dispatchesFilled: number;
  rounds: number;
  /** The first rounds, which all together cannot fill one dispatch. */
  lightRounds: number;
}

/** For each number of candidates, the most slots that are to be tested with sets drawn from so many. */
function targetsByCandidates({ offsets }: Level['graph'], candidates: Int32Array): Float64Array {
  const counts = new Float64Array(candidates.length + 1);
  let widest = 0;
  for (let node = 0; node < candidates.length; node++) {
    counts[candidates[node]] += offsets[node + 1] - offsets[node];
    widest = Math.max(widest, candidates[node]);
  }
  return counts.subarray(0, widest + 1);
}

export class ScanPlan {
  readonly shares: number;
  readonly slotsPerShare: number;
  readonly mostEdges: number;
  readonly mostNotes: number;
  readonly mostPieces: number;
  readonly efforts: Effort[];
  private readonly targets: Float64Array;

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
    this.targets = targetsByCandidates(level.graph, countRoles(level, CANDIDATE));
    const room = Math.floor((isBrief ? BRIEF_PIECES_PER_DISPATCH : PIECES_PER_DISPATCH) / (deepest + 1));
    this.efforts = range(deepest + 1 - level.size).map((extra) => this.effort(level.size + extra, room));
    const pieces = this.efforts.reduce((sum, effort) => sum + effort.pieces, 0);
    this.mostPieces = Math.min(room, pieces);
    this.mostNotes = Math.min(NOTES_PER_EDGE * this.mostEdges + SPARE_NOTES, PIECE * pieces);
  }

  /** Pascal's triangle, with `deepest + 1` numbers in a row. */
  binomials(): Uint32Array {
    const width = this.deepest + 1;
    const table = new Uint32Array(this.targets.length * width);
    table[0] = 1;
    for (let at = width; at < table.length; at++)
      table[at] = at % width === 0 ? 1 : Math.min(TOO_MANY_SETS, table[at - width - 1] + table[at - width]);
    return table;
  }

  /** `room` is the pieces that a dispatch takes. */
  private effort(size: number, room: number): Effort {
    const { targets, mostEdges } = this;
    const tests = targets.reduce((sum, count, candidates) => sum + count * binomial(candidates, size), 0);
    const pieces = mostEdges + Math.ceil(tests / PIECE);
    const dispatchesFilled = pieces / room;
    const mostSets = 2 * binomial(targets.length - 1, size);
    const doublings = this.level.measured ? 0 : Math.ceil(Math.log2(Math.min(mostSets, LONGEST_STRETCH) / PIECE + 1));
    // In each round either the dispatch is full or every edge gets its stretch. The last round finds nothing to do.
    const rounds = doublings + Math.ceil(mostSets / LONGEST_STRETCH) + Math.floor(dispatchesFilled) + 1;
    const lightRounds = Math.min(doublings, Math.max(0, Math.floor(Math.log2(room / mostEdges)) + 1));
    return { size, pieces, dispatchesFilled, rounds, lightRounds };
  }
}
