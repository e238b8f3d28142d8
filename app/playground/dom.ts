// Builds elements from text, so that nothing of the user's is ever parsed as markup.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function textField(
  label: string,
  value: string,
  onInput: (value: string) => void,
  properties: Partial<HTMLInputElement> = {},
): HTMLElement {
  const input = element("input", { ...properties, value });
  input.addEventListener("input", () => onInput(input.value));
  return element("label", { className: "field" }, label, input);
}

/** `choices` maps each value to its words. */
export function choiceField(
  label: string,
  choices: Record<string, string>,
  value: string,
  onInput: (value: string) => void,
): HTMLElement {
  const select = element(
    "select",
    {},
    ...Object.entries(choices).map(([each, words]) => new Option(words, each, false, each === value)),
  );
  select.addEventListener("input", () => onInput(select.value));
  return element("label", { className: "field" }, label, select);
}

export const percent = (fraction: number | null): string =>
  fraction === null ? "n/a" : `${(100 * fraction).toFixed(1)} %`;
