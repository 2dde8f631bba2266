// Queues the next tests of each edge that is still undecided, in pieces. An edge gets as many as it has had,
// so one that is soon separated costs little, and at most half of its tests are spent in vain.

// As in src/compute/gpu/fisher-plan.ts.
const LONGEST_STRETCH = 65536u;
const TOO_MANY_SETS = 0x7fffffffu;

// The edge and the first rank of each piece.
@group(0) @binding(4) var<storage, read_write> queue: array<vec2u>;

fn countTests(count: u32) {
  if (count > 0u && atomicAdd(&tally.testsLow, count) > NONE - count) {
    atomicAdd(&tally.testsHigh, 1u);
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= atomicLoad(&tally.edges)) {
    return;
  }
  let edge = &edges[id.x];
  let sets = vec2u(binomial((*edge).ends[0].choices, LEVEL), binomial((*edge).ends[1].choices, LEVEL));
  if ((*edge).size != LEVEL) {
    (*edge).size = LEVEL;
    (*edge).next = 0u;
    (*edge).counted = 0u;
    if (max(sets.x, sets.y) == TOO_MANY_SETS) {
      atomicStore(&(*edge).lost, 0u);
    }
  }
  let next = (*edge).next;
  let last = min(atomicLoad(&(*edge).sure), atomicLoad(&(*edge).lost));
  let needed = select(next, last + 1u, last < next);
  countTests(needed - (*edge).counted);
  (*edge).counted = needed;

  let left = sets.x + sets.y - next;
  if (last != NONE || left == 0u) {
    return;
  }
  let stretch = select(clamp(next, PIECE, LONGEST_STRETCH), LONGEST_STRETCH, job.measured != 0u);
  let wanted = (min(stretch, left) + PIECE - 1u) / PIECE;
  // What finds no room waits for the next round.
  let first = min(atomicAdd(&tally.queued, wanted), job.mostPieces);
  let granted = min(wanted, job.mostPieces - first);
  for (var piece = 0u; piece < granted; piece++) {
    queue[first + piece] = vec2u(id.x, next + piece * PIECE);
  }
  (*edge).next = next + min(granted * PIECE, left);
}
