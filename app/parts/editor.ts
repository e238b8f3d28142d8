import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Project } from "../project/project.js";

export interface Editing {
  project: Project;
  /** By path. */
  problems: Map<string, string>;
  /** Changes a copy. With `words`, the page says them and offers an undo. An empty text leaves an earlier offer standing. */
  edit: (change: (draft: Project) => void, words?: string) => void;
  addFiles: (files: File[]) => Promise<void>;
}

export const Editor = createContext<Editing | undefined>(undefined);
export const useEditor = (): Editing => useContext(Editor) as Editing;
