/** x, y, the size of the sets, the first test, the number of tests, and where their members start. */
export const GROUP_FIELDS = 6;
/** As a test's degrees of freedom: it was not run. */
export const NOT_RUN = -1;

export interface Measure {
  /** NaN if the test cannot be computed. */
  statistic: number;
  df: number;
}

export interface Measures {
  statistics: Float64Array;
  dfs: Float64Array;
}

export function unmeasured(tests: number): Measures {
  return { statistics: new Float64Array(tests), dfs: new Float64Array(tests).fill(NOT_RUN) };
}

/** Independence tests in flat arrays, in groups that share their pair and the size of their sets. */
export class TestBatch {
  groups: Int32Array;
  members: Int32Array = new Int32Array(64);
  groupCount = 0;
  testCount = 0;
  memberCount = 0;
  largestSet = 0;

  /** Room for `expectedGroups` spares the copies that growing makes. */
  constructor(expectedGroups = 16) {
    this.groups = new Int32Array(Math.max(1, expectedGroups) * GROUP_FIELDS);
  }

  static of(x: number, y: number, set: ArrayLike<number>): TestBatch {
    const batch = new TestBatch();
    batch.startGroup(x, y, set.length);
    batch.add(set);
    return batch;
  }

  startGroup(x: number, y: number, size: number): void {
    const at = GROUP_FIELDS * this.groupCount++;
    if (at === this.groups.length) this.groups = doubled(this.groups);
    const { groups } = this;
    groups[at] = x;
    groups[at + 1] = y;
    groups[at + 2] = size;
    groups[at + 3] = this.testCount;
    groups[at + 5] = this.memberCount;
    if (size > this.largestSet) this.largestSet = size;
  }

  /** Adds a test to the last group: a set, or the `positions` of its members in a list. */
  add(items: ArrayLike<number>, positions?: readonly number[]): void {
    const size = positions ? positions.length : items.length;
    while (this.memberCount + size > this.members.length) this.members = doubled(this.members);
    for (let index = 0; index < size; index++)
      this.members[this.memberCount++] = items[positions ? positions[index] : index];
    this.groups[GROUP_FIELDS * this.groupCount - 2]++;
    this.testCount++;
  }

  addSingle(member: number): void {
    if (this.memberCount === this.members.length) this.members = doubled(this.members);
    this.members[this.memberCount++] = member;
    this.groups[GROUP_FIELDS * this.groupCount - 2]++;
    this.testCount++;
  }

  x(group: number): number {
    return this.groups[GROUP_FIELDS * group];
  }

  y(group: number): number {
    return this.groups[GROUP_FIELDS * group + 1];
  }

  setSize(group: number): number {
    return this.groups[GROUP_FIELDS * group + 2];
  }

  firstTest(group: number): number {
    return this.groups[GROUP_FIELDS * group + 3];
  }

  endTest(group: number): number {
    return this.firstTest(group) + this.groups[GROUP_FIELDS * group + 4];
  }

  /** Where a test's set starts in `members`. */
  setStart(group: number, test: number): number {
    return this.groups[GROUP_FIELDS * group + 5] + (test - this.firstTest(group)) * this.setSize(group);
  }

  set(group: number, test: number): Int32Array {
    const start = this.setStart(group, test);
    return this.members.subarray(start, start + this.setSize(group));
  }
}

function doubled(values: Int32Array): Int32Array {
  const larger = new Int32Array(2 * values.length);
  larger.set(values);
  return larger;
}
