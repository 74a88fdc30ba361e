/** The index from 0 up to `length` that stands for this one, in an array that repeats. */
export const wrapIndex = (index: number, length: number): number => index - length * Math.floor(index / length);
