// Lists the edges of this share that are to be tested, each from the slot of its earlier end.

fn endAt(node: u32, slot: u32) -> End {
  let others = graph[job.candidateCounts + node] - u32(hasRole(slot, CANDIDATE));
  return End(node, slot, select(0u, others, hasRole(slot, OPEN)));
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let slot = id.x * tally.shares + tally.share;
  if (slot >= job.slots) {
    return;
  }
  let x = lastAtMost(slot, 0u, job.nodes);
  let y = graph[job.neighbors + slot];
  if (y < x) {
    return;
  }
  let twin = lastAtMost(x, job.neighbors + graph[y], job.neighbors + graph[y + 1u]) - job.neighbors;
  let ends = array(endAt(x, slot), endAt(y, twin));
  if (ends[0].choices + ends[1].choices == 0u) {
    return;
  }
  let edge = &edges[atomicAdd(&tally.edges, 1u)];
  (*edge).ends = ends;
  (*edge).size = 0u;
  atomicStore(&(*edge).sure, NONE);
  atomicStore(&(*edge).lost, NONE);
  atomicStore(&(*edge).weakest, NONE);
}
