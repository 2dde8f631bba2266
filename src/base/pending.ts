/** Numbered requests that wait for their replies from another process or page. */
export class Pending<Reply> {
  private readonly waiting = new Map<number, { resolve(reply: Reply): void; reject(error: Error): void }>();
  private nextId = 0;
  private closedBy?: Error;

  get size(): number {
    return this.waiting.size;
  }

  open(send: (id: number) => void): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.closedBy) return reject(this.closedBy);
      const id = this.nextId++;
      this.waiting.set(id, { resolve, reject });
      send(id);
    });
  }

  resolve(id: number, reply: Reply): void {
    this.waiting.get(id)?.resolve(reply);
    this.waiting.delete(id);
  }

  reject(id: number, error: Error): void {
    this.waiting.get(id)?.reject(error);
    this.waiting.delete(id);
  }

  /** Rejects every request, now and from now on. */
  close(error: Error): void {
    this.closedBy ??= error;
    for (const id of [...this.waiting.keys()]) this.reject(id, error);
  }
}
