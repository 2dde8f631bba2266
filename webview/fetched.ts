import { signal } from '@preact/signals';

interface Outcome<Value> {
  value?: Value;
  error?: string;
}

const underWay = new Set<Promise<void>>();

/** Resolves when every fetch that has begun has ended. */
export async function allFetched(): Promise<void> {
  await Promise.all(underWay);
}

/** A value that is fetched when its key changes. It outlasts the component that shows it. */
export class Fetched<Value> {
  private wanted?: string;
  private readonly last = signal<Outcome<Value> & { key?: string }>({});

  /** What came last, whatever it was asked for. */
  get latest(): Outcome<Value> {
    return this.last.value;
  }

  /** Neither a value nor an error means that it is on its way. */
  get(key: unknown, fetch: () => Promise<Value>): Outcome<Value> {
    const wanted = JSON.stringify(key);
    if (wanted !== this.wanted) this.start(wanted, fetch);
    return this.last.value.key === wanted ? this.last.value : {};
  }

  /** The last value stays on show until the new one is there. */
  getOrLatest(key: unknown, fetch: () => Promise<Value>): Outcome<Value> {
    const { value, error } = this.get(key, fetch);
    return value === undefined && error === undefined ? { value: this.latest.value } : { value, error };
  }

  private start(key: string, fetch: () => Promise<Value>): void {
    this.wanted = key;
    const settle = (outcome: Outcome<Value>): void => {
      underWay.delete(done);
      if (this.wanted === key) this.last.value = { key, ...outcome };
    };
    const done: Promise<void> = fetch().then(
      (value) => settle({ value }),
      ({ message }: Error) => settle({ error: message || 'Cancelled.' }),
    );
    underWay.add(done);
  }
}
