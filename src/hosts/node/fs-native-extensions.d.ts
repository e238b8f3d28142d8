// The library's version is pinned: 1.6.0, which has types of its own, crashes Node 20 as it loads.
declare module "fs-native-extensions" {
  export function tryLock(file: number): boolean;
}
