// Tells whether a simulation's atoms have moved enough, since they were last drawn, to be worth a frame.

/** Pixels. */
const LEAST_DRIFT = 1;
/** Milliseconds. Slower motion is still drawn this often. */
const LONGEST_GAP = 100;

export class Drift {
  private drawn?: { readonly positions: Float32Array; readonly time: number };

  /** `pixel` is in Å. If it answers yes, these positions are taken to be drawn. */
  shows(positions: Float32Array, pixel: number, time: number): boolean {
    const { drawn } = this;
    const isSlight =
      drawn?.positions.length === positions.length &&
      time < drawn.time + LONGEST_GAP &&
      positions.every((value, k) => Math.abs(value - drawn.positions[k]) < LEAST_DRIFT * pixel);
    if (!isSlight) this.drawn = { positions, time };
    return !isSlight;
  }
}
