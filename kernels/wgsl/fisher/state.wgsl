// What the device holds while it scans a level of PC-stable with Fisher's z. Each kernel of this folder starts with it.
// `lists` and `edges` set it up, rounds of `plan`, `launch` and `scan` run the tests, and `collect` writes the records.
// An edge's tests are ranked in the CPU's order: the sets of its earlier end in dictionary order, then the other's.
// The host defines LEVEL, the size of the sets.

const LANES = 64u;
// A lane runs so many tests of one edge, whichever edges the other lanes of its workgroup have.
const PIECE = 16u;
const NONE = 0xffffffffu;

// As in src/compute/level.ts.
const OPEN = 1u;
const CANDIDATE = 2u;

// The kinds of record, as in src/compute/gpu/fisher-records.ts.
const SURE = 0u;
const DOUBTFUL = 1u;
const WEAK = 2u;
const LOST = 3u;

// A note is an edge, a rank and a lower bound, and then a record.
const NOTE_HEAD = 3u;

struct Job {
  nodes: u32,
  slots: u32,
  // The size of the largest sets.
  deepest: u32,
  // Not 0 if only the weakest tests are wanted, and they are compared by Fisher's z.
  measured: u32,
  rows: u32,
  mostPieces: u32,
  mostNotes: u32,
  // Where each array starts in `graph`, after the offsets of the nodes.
  neighbors: u32,
  roles: u32,
  binomials: u32,
  candidateCounts: u32,
  candidates: u32,
  // No correlation is further than this from its 64-bit value.
  error: f32,
  // The largest partial correlation that separates.
  threshold: f32,
}

struct Tally {
  records: atomic<u32>,
  // Of the round that is being run. The scan is over when there are none.
  pieces: u32,
  // The tests that were needed, in 64 bits.
  testsLow: atomic<u32>,
  testsHigh: atomic<u32>,
  // The steps that workgroups spent, in a build that counts them.
  steps: atomic<u32>,
  edges: atomic<u32>,
  notes: atomic<u32>,
  queued: atomic<u32>,
  // This scan takes every slot that leaves the remainder `share` when divided by `shares`.
  share: u32,
  shares: u32,
}

struct End {
  node: u32,
  slot: u32,
  // How many nodes its sets are drawn from: 0 if it is not to be tested.
  choices: u32,
}

struct Edge {
  ends: array<End, 2>,
  // The size of the sets that `next` and `counted` rank.
  size: u32,
  next: u32,
  counted: u32,
  // The least rank of a set that surely separates.
  sure: atomic<u32>,
  // The least rank of a test that the device could not bracket or note.
  lost: atomic<u32>,
  // The bits of an upper bound on the weakest test. Those of numbers from 0 up have the same order as the numbers.
  weakest: atomic<u32>,
}

@group(0) @binding(0) var<storage, read> job: Job;
@group(0) @binding(1) var<storage, read_write> graph: array<u32>;
@group(0) @binding(2) var<storage, read_write> tally: Tally;
@group(0) @binding(3) var<storage, read_write> edges: array<Edge>;

// A pipeline has only the bindings that its kernel mentions, and the host gives these four to all.
fn bindState() {
  _ = &job;
  _ = &graph;
  _ = &tally;
  _ = &edges;
}

fn hasRole(slot: u32, role: u32) -> bool {
  return ((graph[job.roles + slot / 4u] >> (8u * (slot % 4u))) & role) != 0u;
}

// The last place from `first` and before `end` at which a rising stretch of `graph` holds at most `value`.
fn lastAtMost(value: u32, first: u32, end: u32) -> u32 {
  var low = first;
  var high = end;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    if (graph[middle] <= value) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

fn binomial(count: u32, size: u32) -> u32 {
  return graph[job.binomials + count * (job.deepest + 1u) + size];
}

// A record is a slot, a word that holds its kind, size and node, and then a set.
fn recordWords() -> u32 {
  return 2u + job.deepest;
}

fn describe(kind: u32, size: u32, node: u32) -> u32 {
  return kind | (size << 2u) | (node << 6u);
}

fn kindIn(description: u32) -> u32 {
  return description & 3u;
}

fn sizeIn(description: u32) -> u32 {
  return (description >> 2u) & 15u;
}
