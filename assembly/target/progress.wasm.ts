// progress.ts for Wasm. The host passes that file's function in.

export declare function noteSlots(done: i32, total: i32): void;
