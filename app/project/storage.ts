// Keeps the project in the browser, through a reload.
import { createStore, getMany, setMany, type UseStore } from "idb-keyval";
import type { Project } from "./project.js";

let [store, storedFiles]: [UseStore | undefined, Uint8Array[]] = [undefined, []];
const shelf = (): UseStore => (store ??= createStore("gridchase", "project-1"));

export async function recall(): Promise<Project | undefined> {
  const [project, bytes] = (await getMany(["project", "bytes"], shelf())) as [Project?, Uint8Array[]?];
  storedFiles = bytes ?? [];
  return project && { ...project, files: project.files.map((file, i) => ({ ...file, data: storedFiles[i] })) };
}

/** The bytes are written only when they change, or when another tab may have put its own there. */
export async function keep(project: Project): Promise<void> {
  const bytes = project.files.map(({ data }) => data);
  const isSame = bytes.length === storedFiles.length && bytes.every((each, i) => each === storedFiles[i]);
  const entries: [string, unknown][] = [
    ["project", { ...project, files: project.files.map((file) => ({ ...file, data: undefined })) }],
  ];
  if (!isSame || isShared) entries.push(["bytes", bytes]);
  [storedFiles, isShared] = [bytes, false];
  await setMany(entries, shelf());
  tabs.postMessage("kept");
}

let isShared = false;
const tabs = new BroadcastChannel("gridchase");
tabs.onmessage = () => (isShared = true);
