// Runs the game's slow work in slices, on the page's one thread.
//
// Binaryen's Asyncify has rewritten the module so that a call can be *unwound*, which saves its local
// variables and returns, and later *rewound*, which calls it again and goes on from the same place.
// Rust also keeps a stack in the module's memory, so each task has one of its own.

export interface TaskExports {
  memory: WebAssembly.Memory;
  __stack_pointer: WebAssembly.Global;
  next_task(): number;
  run_task(task: number): void;
  reserve(bytes: number): number;
  asyncify_get_state(): number;
  asyncify_start_unwind(locals: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(locals: number): void;
  asyncify_stop_rewind(): void;
}

const UNWINDING = 1;
const REWINDING = 2;
/** As much as a native thread has. */
const STACK_BYTES = 2 << 20;
const LOCALS_BYTES = 1 << 18;
/** In milliseconds: short enough for a key and its frame to fit in between. */
const SLICE = 6;

interface Task {
  pointer: number;
  /** The address of its memory: room for the saved locals, and above that its stack. */
  room: number;
  /** Its stack pointer, once it has been unwound. */
  pausedAt?: number;
}

export class Tasks {
  private readonly waiting: Task[] = [];
  private readonly spareRooms: number[] = [];
  private running: Task | undefined;
  private sliceEnd = 0;

  constructor(private readonly wasm: TaskExports) {}

  /** Takes in the tasks that the game has spawned. They go first, since most are quick. */
  hasWork(): boolean {
    for (let pointer = this.wasm.next_task(); pointer; pointer = this.wasm.next_task()) {
      const room = this.spareRooms.pop() ?? this.wasm.reserve(LOCALS_BYTES + STACK_BYTES) >>> 0;
      this.waiting.unshift({ pointer, room });
    }
    return this.waiting.length > 0;
  }

  /** Gives the next task its turn. True if that was its last. */
  runSlice(): boolean {
    const task = this.waiting.shift();
    if (!task) return false;
    const stack = this.wasm.__stack_pointer;
    const ownStack: number = stack.value;
    stack.value = task.pausedAt ?? task.room + LOCALS_BYTES + STACK_BYTES;
    if (task.pausedAt !== undefined) this.wasm.asyncify_start_rewind(task.room);
    this.running = task;
    this.sliceEnd = performance.now() + SLICE;
    try {
      this.wasm.run_task(task.pointer);
    } finally {
      this.running = undefined;
      stack.value = ownStack;
    }
    if (this.wasm.asyncify_get_state() !== UNWINDING) {
      this.spareRooms.push(task.room);
      return true;
    }
    this.wasm.asyncify_stop_unwind();
    this.waiting.push(task);
    return false;
  }

  /** The game calls this at each check of a monitor, in a task or not. */
  pause(): void {
    const task = this.running;
    if (!task) return;
    if (this.wasm.asyncify_get_state() === REWINDING) {
      this.wasm.asyncify_stop_rewind();
    } else if (performance.now() > this.sliceEnd) {
      task.pausedAt = this.wasm.__stack_pointer.value;
      // Asyncify reads where the locals may go from the first two words.
      const bounds = new Uint32Array(this.wasm.memory.buffer, task.room, 2);
      bounds.set([task.room + 8, task.room + LOCALS_BYTES]);
      this.wasm.asyncify_start_unwind(task.room);
    }
  }
}
