// Runs the queued tests, a piece to a lane. As in cuPC (Zarebavani, Jafarinejad, Hashemi and Salehkaleybar 2020), a lane
// finds its first set from its rank. It notes each test that may separate its pair or be the weakest so far.
// COUNTS_STEPS is true in the build that measures how busy the lanes are.

@group(0) @binding(5) var<storage, read> queue: array<vec2u>;
@group(0) @binding(6) var<storage, read_write> notes: array<u32>;

// The end that a lane draws its sets from.
struct Side {
  end: End,
  other: u32,
  firstCandidate: u32,
  // The choices are the candidates without the other end: `other` if it is one, and else NONE.
  skipped: u32,
}

var<workgroup> mostSteps: atomic<u32>;
// Of the set's members among the choices, rising.
var<private> positions: array<u32, LEVEL>;
// The edge's `weakest` as this lane last saw it, which spares most tests an atomic operation.
var<private> weakest: u32;

// Counted from the last set back, a rank is a sum of binomials, one for each member (Knuth 2011, 7.2.1.3, theorem L).
fn startAt(rank: u32, choices: u32) {
  var left = binomial(choices, LEVEL) - 1u - rank;
  var end = choices;
  for (var a = 0u; a + 1u < LEVEL; a++) {
    var after = 0u;
    while (end - after > 1u) {
      let middle = (after + end) / 2u;
      if (binomial(middle, LEVEL - a) <= left) {
        after = middle;
      } else {
        end = middle;
      }
    }
    left -= binomial(after, LEVEL - a);
    positions[a] = choices - 1u - after;
  }
  positions[LEVEL - 1u] = choices - 1u - left;
}

// Moves to the next set in dictionary order. Returns the first member that changed.
fn advance(choices: u32) -> u32 {
  var changed = 0u;
  var position = 0u;
  for (var a = 0u; a < LEVEL; a++) {
    if (positions[a] + LEVEL - a < choices) {
      changed = a;
      position = positions[a] + 1u;
    }
  }
  for (var a = 0u; a < LEVEL; a++) {
    if (a >= changed) {
      positions[a] = position + a - changed;
    }
  }
  return changed;
}

fn sideOf(edge: u32, index: u32) -> Side {
  let end = edges[edge].ends[index];
  let other = edges[edge].ends[1u - index].node;
  return Side(end, other, job.candidates + graph[end.node], select(NONE, other, hasRole(end.slot, CANDIDATE)));
}

fn choiceAt(position: u32, side: Side) -> u32 {
  let candidate = graph[side.firstCandidate + position];
  if (candidate < side.skipped) {
    return candidate;
  }
  return graph[side.firstCandidate + position + 1u];
}

fn note(edge: u32, rank: u32, low: f32, kind: u32, end: End) {
  var index = atomicLoad(&tally.notes);
  // A full list is not counted further, so the count cannot wrap.
  if (index < job.mostNotes) {
    index = atomicAdd(&tally.notes, 1u);
  }
  if (index >= job.mostNotes) {
    atomicMin(&edges[edge].lost, rank);
    return;
  }
  let at = index * (NOTE_HEAD + recordWords());
  notes[at] = edge;
  notes[at + 1u] = rank;
  notes[at + 2u] = bitcast<u32>(abs(low));
  notes[at + NOTE_HEAD] = end.slot;
  notes[at + NOTE_HEAD + 1u] = describe(kind, LEVEL, end.node);
  for (var a = 0u; a < LEVEL; a++) {
    notes[at + NOTE_HEAD + 2u + a] = members[a];
  }
}

// Returns whether the edge's later tests may still matter.
fn judge(edge: u32, rank: u32, end: End, r: vec2f) -> bool {
  if (r.y == UNKNOWN.y) {
    atomicMin(&edges[edge].lost, rank);
    return false;
  }
  if (r.y < job.threshold) {
    if (rank < atomicMin(&edges[edge].sure, rank)) {
      note(edge, rank, r.x, SURE, end);
    }
    return false;
  }
  var bounds = r;
  if (job.measured != 0u) {
    bounds = asZ(r);
  }
  // The weakest is never bounded below the threshold here, so a doubtful test always passes.
  let bits = bitcast<vec2u>(abs(bounds));
  if (bits.x <= weakest) {
    weakest = min(bits.y, atomicMin(&edges[edge].weakest, bits.y));
    if (bits.x <= weakest) {
      note(edge, rank, bounds.x, select(WEAK, DOUBTFUL, r.x <= job.threshold), end);
    }
  }
  return true;
}

// Returns the number of steps that it took.
fn runPiece(edge: u32, firstRank: u32) -> u32 {
  let earlierSets = binomial(edges[edge].ends[0].choices, LEVEL);
  let direct = correlation(edges[edge].ends[0].node, edges[edge].ends[1].node);
  let steps = min(PIECE, edges[edge].next - firstRank);
  weakest = atomicLoad(&edges[edge].weakest);
  var side: Side;
  for (var step = 0u; step < steps; step++) {
    let rank = firstRank + step;
    var changed = 0u;
    if (step == 0u || rank == earlierSets) {
      let isLater = rank >= earlierSets;
      side = sideOf(edge, u32(isLater));
      startAt(rank - select(0u, earlierSets, isLater), side.end.choices);
    } else {
      changed = advance(side.end.choices);
    }
    for (var a = 0u; a < LEVEL; a++) {
      if (a >= changed) {
        members[a] = choiceAt(positions[a], side);
        condition(a, side.end.node, side.other);
      }
    }
    if (!judge(edge, rank, side.end, bracket(direct))) {
      return step + 1u;
    }
  }
  return steps;
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  var steps = 1u;
  if (id.x < tally.pieces) {
    let piece = queue[id.x];
    if (piece.y < atomicLoad(&edges[piece.x].sure)) {
      steps = runPiece(piece.x, piece.y);
    }
  }
  // A workgroup holds all its lanes until the slowest is done.
  if (COUNTS_STEPS) {
    atomicMax(&mostSteps, steps);
    workgroupBarrier();
    if (lane == 0u) {
      atomicAdd(&tally.steps, atomicLoad(&mostSteps));
    }
  }
}
