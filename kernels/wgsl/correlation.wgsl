// The correlation matrix, as the packed lower triangle of a product of standardised columns.
// A workgroup adds one block of rows to a 64 x 64 tile; each invocation keeps 4 x 4 sums in registers.

struct Job {
  variables: u32,
  rows: u32,
  firstTileRow: u32,
}

@group(0) @binding(0) var<storage, read> job: Job;
// Four columns side by side, then the next four.
@group(0) @binding(1) var<storage, read> panels: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> triangle: array<f32>;

var<workgroup> left: array<vec4f, 256>;
var<workgroup> right: array<vec4f, 256>;

fn panelRow(panel: u32, row: u32) -> vec4f {
  if (4u * panel >= job.variables || row >= job.rows) {
    return vec4f();
  }
  return panels[panel * job.rows + row];
}

@compute @workgroup_size(16, 16)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) lane: vec3u) {
  let tileRow = job.firstTileRow + group.y;
  if (group.x > tileRow) {
    return;
  }
  var sums = mat4x4f();
  for (var start = 0u; start < job.rows; start += 16u) {
    left[16u * lane.x + lane.y] = panelRow(16u * tileRow + lane.y, start + lane.x);
    right[16u * lane.x + lane.y] = panelRow(16u * group.x + lane.y, start + lane.x);
    workgroupBarrier();
    // Summing 16 rows apart keeps the rounding error within the bound that the host assumes.
    var part = mat4x4f();
    for (var row = 0u; row < 16u; row++) {
      let a = left[16u * row + lane.y];
      let b = right[16u * row + lane.x];
      part += mat4x4f(a.x * b, a.y * b, a.z * b, a.w * b);
    }
    sums += part;
    workgroupBarrier();
  }
  for (var cell = 0u; cell < 16u; cell++) {
    let x = 64u * tileRow + 4u * lane.y + cell / 4u;
    let y = 64u * group.x + 4u * lane.x + cell % 4u;
    if (x < job.variables && y <= x) {
      triangle[x * (x + 1u) / 2u + y] += sums[cell / 4u][cell % 4u];
    }
  }
}
