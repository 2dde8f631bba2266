/** Runs jobs one after another, in the order in which they come. One that fails does not stop the next. */
export class JobQueue {
  private last: Promise<unknown> = Promise.resolve();

  add<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(job);
    this.last = result.catch(() => {});
    return result;
  }
}
