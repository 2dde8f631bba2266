// A stretch of a `TestBatch`, a workgroup for each test. It follows count-table.wgsl.

// Where the stretch lies in the batch.
struct Job {
  firstTest: u32,
  firstMember: u32,
  groupCount: u32,
}

struct Group {
  x: u32,
  y: u32,
  setSize: u32,
  firstTest: u32,
  testCount: u32,
  firstMember: u32,
}

@group(0) @binding(2) var<storage, read> job: Job;
@group(0) @binding(3) var<storage, read> groups: array<Group>;
@group(0) @binding(4) var<storage, read> members: array<u32>;
@group(0) @binding(5) var<storage, read_write> results: array<Measure>;

fn member(index: u32) -> u32 {
  return members[index - job.firstMember];
}

// The last that starts at or before the test.
fn groupOf(test: u32) -> Group {
  var low = 0u;
  var high = job.groupCount;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    if (groups[middle].firstTest <= test) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return groups[low];
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) place: vec3u, @builtin(local_invocation_index) lane: u32) {
  let test = job.firstTest + place.x;
  let group = groupOf(test);
  let firstMember = group.firstMember + (test - group.firstTest) * group.setSize;
  let found = measure(Test(group.x, group.y, group.setSize, firstMember), lane);
  if (lane == 0u) {
    results[place.x] = found;
  }
}
