// For each node, the neighbours that its sets are drawn from, in order and without gaps.

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u) {
  bindState();
  let node = id.x;
  if (node >= job.nodes) {
    return;
  }
  let first = graph[node];
  var count = 0u;
  for (var slot = first; slot < graph[node + 1u]; slot++) {
    if (hasRole(slot, CANDIDATE)) {
      graph[job.candidates + first + count] = graph[job.neighbors + slot];
      count++;
    }
  }
  graph[job.candidateCounts + node] = count;
}
