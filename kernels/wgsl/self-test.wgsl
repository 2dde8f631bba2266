// A product whose value the host knows.

@group(0) @binding(0) var<storage, read_write> numbers: array<f32>;

@compute @workgroup_size(1)
fn main() {
  numbers[2] = numbers[0] * numbers[1];
}
