// Level 0. For 32 pairs at a time: which are surely dependent, and which are too close to call.

struct Job {
  firstRow: u32,
  words: u32,
  surelyAbove: f32,
  surelyBelow: f32,
}

@group(0) @binding(0) var<storage, read> job: Job;
@group(0) @binding(1) var<storage, read> triangle: array<f32>;
@group(0) @binding(2) var<storage, read_write> marks: array<vec2u>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.words) {
    return;
  }
  let x = job.firstRow + id.y;
  var found = vec2u();
  for (var y = 32u * id.x; y < min(x, 32u * id.x + 32u); y++) {
    let size = abs(triangle[x * (x + 1u) / 2u + y]);
    if (size > job.surelyAbove) {
      found.x |= 1u << (y % 32u);
    } else if (size >= job.surelyBelow) {
      found.y |= 1u << (y % 32u);
    }
  }
  marks[id.y * job.words + id.x] = found;
}
