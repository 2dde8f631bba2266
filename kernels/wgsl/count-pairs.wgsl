// Level 0 for some rows x of a `PairBits`, a workgroup for each pair y < x. It follows count-table.wgsl.

struct Job {
  firstRow: u32,
  wordsPerRow: u32,
  boundCount: u32,
  // By degrees of freedom.
  bounds: array<f32>,
}

@group(0) @binding(2) var<storage, read> job: Job;
// Set for each pair whose statistic may be above its bound.
@group(0) @binding(3) var<storage, read_write> bits: array<atomic<u32>>;

fn member(index: u32) -> u32 {
  return 0u;
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) place: vec3u, @builtin(local_invocation_index) lane: u32) {
  let x = job.firstRow + place.y;
  let y = place.x;
  if (y >= x) {
    return;
  }
  let found = measure(Test(y, x, 0u, 0u), lane);
  let hasBound = found.df != NOT_RUN && u32(found.df) < job.boundCount;
  if (lane == 0u && !(hasBound && found.statistic + found.error <= job.bounds[u32(found.df)])) {
    atomicOr(&bits[place.y * job.wordsPerRow + y / 32u], 1u << (y % 32u));
  }
}
