/** Capacities are 1 or infinite. Arcs come in pairs, so that the reverse of arc a is a ^ 1. */
export class FlowNetwork {
  private readonly arcsFrom: number[][] = [];
  private readonly heads: number[] = [];
  private readonly room: number[] = [];

  addNode(): number {
    return this.arcsFrom.push([]) - 1;
  }

  addArc(from: number, to: number, capacity = Infinity): void {
    this.arcsFrom[from].push(this.heads.push(to) - 1);
    this.arcsFrom[to].push(this.heads.push(from) - 1);
    this.room.push(capacity, 0);
  }

  /** The arc by which each node is reached, along arcs with at least this room, until the sink is. */
  private search(source: number, sink: number, leastRoom: number): ReadonlyMap<number, number> {
    const reachedBy = new Map([[source, -1]]);
    const isReached = new Uint8Array(this.arcsFrom.length);
    isReached[source] = 1;
    for (const node of reachedBy.keys()) {
      for (const arc of this.arcsFrom[node]) {
        if (isReached[this.heads[arc]] || this.room[arc] < leastRoom) continue;
        isReached[this.heads[arc]] = 1;
        reachedBy.set(this.heads[arc], arc);
      }
      if (isReached[sink]) break;
    }
    return reachedBy;
  }

  hasFiniteCut(source: number, sink: number): boolean {
    return !this.search(source, sink, Infinity).has(sink);
  }

  /** The source's side of a least cut, which must be finite (Ford and Fulkerson 1956). */
  leastCut(source: number, sink: number): ReadonlyMap<number, number> {
    for (;;) {
      const reachedBy = this.search(source, sink, 1);
      if (!reachedBy.has(sink)) return reachedBy;
      for (let arc = reachedBy.get(sink) ?? -1; arc >= 0; arc = reachedBy.get(this.heads[arc ^ 1]) ?? -1) {
        this.room[arc]--;
        this.room[arc ^ 1]++;
      }
    }
  }
}
