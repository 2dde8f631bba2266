export class Cancelled extends Error {
  constructor() {
    super('Cancelled.');
  }
}

export interface Progress {
  message: string;
  /** Between 0 and 1, where the size of the job is known. */
  fraction?: number;
  /** What makes the job slow, and what would help. It is for a job that has gone on for a while. */
  advice?: string;
}

/** How long a job runs before its advice is worth showing. */
const PATIENCE_MS = 10_000;

/** For a job that starts now: shows the first advice that comes once it has gone on for a while. */
export function adviser(show: (advice: string) => void): (progress: Progress) => void {
  let due = performance.now() + PATIENCE_MS;
  return ({ advice }) => {
    if (advice === undefined || performance.now() <= due) return;
    due = Infinity;
    show(advice);
  };
}

const SLICE_MS = 25;
/** A timer takes a millisecond at least, but a browser has nothing else. */
const yieldTurn = (resume: (value?: unknown) => void): unknown => (globalThis.setImmediate ?? setTimeout)(resume);

type Rejections = Set<(error: Error) => void>;
const WAITING = new WeakMap<AbortSignal, Rejections>();

/** One listener serves them all, as Node warns of a signal with more than ten. */
function waitingOn(signal: AbortSignal): Rejections {
  const known = WAITING.get(signal);
  if (known) return known;
  const waiting: Rejections = new Set();
  signal.addEventListener('abort', () => {
    for (const reject of waiting) reject(new Cancelled());
  });
  WAITING.set(signal, waiting);
  return waiting;
}

/** Lets a long job report progress, notice a cancellation and keep to a deadline. */
export class Control {
  private lastPause = performance.now();

  constructor(
    private readonly signal?: AbortSignal,
    readonly report: (progress: Progress) => void = () => {},
    private readonly deadline = Infinity,
  ) {}

  within(seconds: number | undefined): Control {
    if (seconds === undefined) return this;
    return new Control(this.signal, this.report, Math.min(this.deadline, performance.now() + seconds * 1000));
  }

  withoutDeadline(): Control {
    return new Control(this.signal, this.report);
  }

  reportingTo(report: (progress: Progress) => void): Control {
    return new Control(this.signal, report, this.deadline);
  }

  get hasDeadline(): boolean {
    return this.deadline !== Infinity;
  }

  get expired(): boolean {
    return this.hasDeadline && performance.now() >= this.deadline;
  }

  get shouldStop(): boolean {
    return this.signal?.aborted === true || this.expired;
  }

  throwIfCancelled(): void {
    if (this.signal?.aborted) throw new Cancelled();
  }

  /** Stops waiting for work that runs elsewhere as soon as the job is cancelled. */
  unlessCancelled<Result>(work: Promise<Result>): Promise<Result> {
    const { signal } = this;
    if (!signal) return work;
    const waiting = waitingOn(signal);
    return new Promise((resolve, reject) => {
      if (signal.aborted) reject(new Cancelled());
      waiting.add(reject);
      work.then(resolve, reject).finally(() => waiting.delete(reject));
    });
  }

  /** Call between pieces of work: now and then it lets messages in, so that a cancellation can arrive. */
  async pause(): Promise<void> {
    if (performance.now() - this.lastPause > SLICE_MS) {
      await new Promise((resume) => yieldTurn(resume));
      this.lastPause = performance.now();
    }
    this.throwIfCancelled();
  }
}
