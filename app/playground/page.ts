import { addStyle } from "../helpers.js";
import markup from "./page.html";
import style from "./style.css";

export async function show(root: HTMLElement): Promise<void> {
  document.title = "gridchase playground";
  addStyle(style);
  root.innerHTML = markup;
  await import("./main.js");
}
