// One engine's part of the kernels' memory: its fields, the arrays that they point to, and its tasks.
import type { Heap } from './heap';
import { Field, TaskField } from './layout';
import type { Phase, Runtime, SerialKernels } from './runtime';

export class Context {
  readonly heap: Heap;
  private readonly address: number;
  private readonly owned = new Set<number>();

  constructor(
    readonly runtime: Runtime,
    readonly taskCount: number,
  ) {
    this.heap = runtime.heap;
    this.address = this.allocate(8 * Field.count);
    this.setWhole(Field.taskCount, taskCount);
    this.reserve(Field.tasks, 8 * TaskField.count * taskCount);
  }

  whole(field: Field): number {
    return this.heap.words[this.address / 4 + 2 * field];
  }

  setWhole(field: Field, value: number): void {
    this.heap.words[this.address / 4 + 2 * field] = value;
  }

  setReal(field: Field, value: number): void {
    this.heap.doubles[this.address / 8 + field] = value;
  }

  taskWhole(task: number, field: TaskField): number {
    return this.heap.words[2 * this.taskIndex(task, field)];
  }

  setTaskWhole(task: number, field: TaskField, value: number): void {
    this.heap.words[2 * this.taskIndex(task, field)] = value;
  }

  sumOverTasks(field: number): number {
    let sum = 0;
    for (let task = 0; task < this.taskCount; task++) sum += this.heap.doubles[this.taskIndex(task, field)];
    return sum;
  }

  largestOverTasks(field: TaskField): number {
    let largest = 0;
    for (let task = 0; task < this.taskCount; task++) {
      largest = Math.max(largest, this.heap.doubles[this.taskIndex(task, field)]);
    }
    return largest;
  }

  /** Where a task's even share of `total` things starts, as the kernels work it out. */
  shareStart(task: number, total: number): number {
    return Math.floor((task * total) / this.taskCount);
  }

  /** Zeroed memory that lasts until it is freed or the context is disposed of. */
  allocate(bytes: number): number {
    const address = this.heap.allocate(bytes);
    this.owned.add(address);
    return address;
  }

  free(address: number): void {
    if (this.owned.delete(address)) this.heap.free(address);
  }

  /** Copies `values` into memory of their own. */
  copy(values: Uint32Array | Float32Array | Float64Array): number {
    const address = this.allocate(values.byteLength);
    this.heap.words.set(new Uint32Array(values.buffer, values.byteOffset, values.byteLength / 4), address / 4);
    return address;
  }

  /** Points a field at zeroed memory, in place of what it had. */
  reserve(field: Field, bytes: number): number {
    this.free(this.whole(field));
    this.setWhole(field, 0);
    this.setWhole(field, this.allocate(bytes));
    return this.whole(field);
  }

  /** Points a field at a copy of `values`, in place of what it had. */
  store(field: Field, values: Uint32Array | Float32Array | Float64Array): void {
    const old = this.whole(field);
    this.setWhole(field, this.copy(values));
    this.free(old);
  }

  /** Runs all tasks of a phase, on all threads. */
  run(phase: Phase): void {
    const { kernels, phases, threadCount } = this.runtime;
    this.assertAlive();
    if (!kernels.run(this.address, phases[phase], this.taskCount, threadCount))
      throw new WebAssembly.RuntimeError('A force thread failed.');
  }

  get serial(): SerialKernels {
    this.assertAlive();
    this.runtime.kernels.useContext(this.address);
    return this.runtime.kernels;
  }

  /** Its memory may by now be another engine's. */
  assertAlive(): void {
    if (this.owned.size === 0) throw new Error('The engine has been disposed of.');
  }

  dispose(): void {
    for (const address of this.owned) this.free(address);
  }

  private taskIndex(task: number, field: number): number {
    return this.whole(Field.tasks) / 8 + task * TaskField.count + field;
  }
}
