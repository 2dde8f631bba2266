// The steps on offer, kept by the node whose parents they change, so that one node's can be replaced at once.
import { PriorityQueue } from '../../../base/priority-queue';

export interface Step {
  kind: 'insert' | 'delete';
  from: number;
  to: number;
  /** The neighbours of `to` that count as its parents. */
  clique: readonly number[];
  gain: number;
}

export interface Offer {
  step: Step;
  /** The next best of its kind, which is worked out only if this one is tried. */
  next?(): Offer | undefined;
}

/** Gains that differ only by rounding go by name. */
function isBetter({ step: a }: Offer, { step: b }: Offer): boolean {
  const lead = Math.fround(a.gain) - Math.fround(b.gain);
  return (lead || b.from - a.from || b.to - a.to || b.clique.length - a.clique.length) > 0;
}

export class Agenda {
  /** By node, all but its best. */
  private readonly waiting: PriorityQueue<Offer>[] = [];
  /** A tournament: each node's best offer is at `size + node`, and place i has the better of 2i and 2i + 1. */
  private readonly winners: (Offer | undefined)[];
  private readonly popped = new Set<number>();

  constructor(private readonly size: number) {
    this.winners = Array(2 * size).fill(undefined);
  }

  replace(node: number, offers: readonly Offer[]): void {
    this.popped.delete(node);
    this.waiting[node] = new PriorityQueue(isBetter);
    for (const offer of offers) this.waiting[node].push(offer);
    this.promote(node);
  }

  /** Whether a node still has all the offers that it was last given. */
  isWhole(node: number): boolean {
    return !this.popped.has(node);
  }

  pop(): Step | undefined {
    const best = this.winners[1];
    if (!best) return undefined;
    this.popped.add(best.step.to);
    const next = best.next?.();
    if (next) this.waiting[best.step.to].push(next);
    this.promote(best.step.to);
    return best.step;
  }

  private promote(node: number): void {
    const { winners, size } = this;
    winners[size + node] = this.waiting[node].pop();
    for (let place = (size + node) >> 1; place > 0; place >>= 1) {
      const left = winners[2 * place];
      const right = winners[2 * place + 1];
      winners[place] = left && right ? (isBetter(right, left) ? right : left) : (left ?? right);
    }
  }
}
