// Prints the Unicode version, the case folding, and the ranges of each property in the arguments,
// in the format of `SetTable`.
"use strict";

/** @type {(low: number, high: number) => string} */
const charactersBetween = (low, high) =>
  Array.from({ length: high - low + 1 }, (_, index) => String.fromCodePoint(low + index)).join("");

/** @type {(character: string) => string} */
const hex = (character) => character.codePointAt(0).toString(16).toUpperCase();

// Apart, so that no range runs across the surrogates or changes its width in UTF-16.
const texts = [[0, 0xd7ff], [0xe000, 0xffff], [0x10000, 0x10ffff]]
  .map(([low, high]) => charactersBetween(low, high));

/** @type {(regexp: RegExp) => string[]} */
const matches = (regexp) => texts.flatMap((text) => text.match(regexp) ?? []);

console.log(process.versions.unicode);

const cased = matches(/[\p{Changes_When_Casemapped}\p{Changes_When_Casefolded}]/gu);
const allCased = cased.join("");
const folds = cased.flatMap((letter) => {
  const [first] = allCased.match(new RegExp(letter, "iu"));
  return first === letter ? [] : [`${hex(letter)}-${hex(first)}`];
});
console.log(`fold\t${folds.join(" ")}`);

for (const name of process.argv.slice(2)) {
  const runs = matches(new RegExp(`\\p{${name}}+`, "gu"));
  const ranges = runs.map((run) => `${hex(run)}-${hex([...run.slice(-2)].pop())}`);
  console.log(`${name}\t${ranges.join(" ")}`);
}
