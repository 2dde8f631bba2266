// Sizes the dispatch of `scan` to the queue, so that the host need not read how long that is.

@group(0) @binding(4) var<storage, read_write> workgroups: vec3u;

@compute @workgroup_size(1)
fn main() {
  bindState();
  tally.pieces = min(atomicExchange(&tally.queued, 0u), job.mostPieces);
  workgroups = vec3u((tally.pieces + LANES - 1u) / LANES, 1u, 1u);
}
