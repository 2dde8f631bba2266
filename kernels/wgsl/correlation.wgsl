// The correlation matrix, as the packed lower triangle of a product of standardised columns.
// A workgroup adds one block of rows to a 64 x 64 tile; each invocation keeps 4 x 4 sums in registers.
// Only 16 products at a time are summed in floating point. Their sums are added as whole multiples of 2^-30,
// which is exact in any order, so the error hardly grows with the rows.

const UNITS = 0x1p30f;

struct Job {
  variables: u32,
  rows: u32,
  rowsPerBlock: u32,
  firstTile: u32,
  firstBlock: u32,
}

@group(0) @binding(0) var<storage, read> job: Job;
// One column after another.
@group(0) @binding(1) var<storage, read> columns: array<f32>;
@group(0) @binding(2) var<storage, read_write> triangle: array<atomic<i32>>;

var<workgroup> left: array<vec4f, 256>;
var<workgroup> right: array<vec4f, 256>;

fn fourColumns(first: u32, row: u32) -> vec4f {
  var values = vec4f();
  for (var offset = 0u; offset < 4u; offset++) {
    if (first + offset < job.variables && row < job.rows) {
      values[offset] = columns[(first + offset) * job.rows + row];
    }
  }
  return values;
}

// The first row and column of a tile. Tiles are numbered row by row.
fn cornerOf(tile: u32) -> vec2u {
  var row = u32(sqrt(2.0 * f32(tile))) + 1u;
  while (row * (row + 1u) / 2u > tile) {
    row--;
  }
  return 64u * vec2u(row, tile - row * (row + 1u) / 2u);
}

@compute @workgroup_size(16, 16)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) lane: vec3u) {
  let corner = cornerOf(job.firstTile + group.x);
  let firstRow = (job.firstBlock + group.y) * job.rowsPerBlock;
  var sums: array<vec4i, 4>;
  for (var start = firstRow; start < min(job.rows, firstRow + job.rowsPerBlock); start += 16u) {
    left[16u * lane.x + lane.y] = fourColumns(corner.x + 4u * lane.y, start + lane.x);
    right[16u * lane.x + lane.y] = fourColumns(corner.y + 4u * lane.y, start + lane.x);
    workgroupBarrier();
    var part = mat4x4f();
    for (var row = 0u; row < 16u; row++) {
      let a = left[16u * row + lane.y];
      let b = right[16u * row + lane.x];
      part += mat4x4f(a.x * b, a.y * b, a.z * b, a.w * b);
    }
    for (var offset = 0u; offset < 4u; offset++) {
      sums[offset] += vec4i(round(UNITS * part[offset]));
    }
    workgroupBarrier();
  }
  for (var cell = 0u; cell < 16u; cell++) {
    let x = corner.x + 4u * lane.y + cell / 4u;
    let y = corner.y + 4u * lane.x + cell % 4u;
    if (x < job.variables && y < x) {
      atomicAdd(&triangle[x * (x - 1u) / 2u + y], sums[cell / 4u][cell % 4u]);
    }
  }
}
