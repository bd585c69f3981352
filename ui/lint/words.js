/** Checks the catalogue in assets/words against itself and against the sources. */
import { parse, Visitor } from '@fluent/syntax';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { wordsIn } from './sources.js';

const CATALOGUE = '../assets/words';
const ORIGINAL = 'en';
/** The Rust shell reads this one. */
const DESKTOP = 'desktop.ftl';
/** These are looked up by a code or a right that comes from the desk. */
const LOOKED_UP = /^(problem|denied)-/;

const faults = [];
const listed = (names) => [...names].sort().join(', ') || 'none';

function variablesOf(message) {
  const names = new Set();
  const visitor = new Visitor();
  visitor.visitVariableReference = ({ id }) => names.add(id.name);
  visitor.visit(message);
  return listed(names);
}

/** A language's messages, by "file: key". */
function read(language) {
  const messages = new Map();
  for (const file of readdirSync(join(CATALOGUE, language))) {
    const path = join(CATALOGUE, language, file);
    for (const entry of parse(readFileSync(path, 'utf8')).body) {
      if (entry.type === 'Junk') faults.push(`${path}: not Fluent: ${entry.content.trim()}`);
      if (entry.type !== 'Message') continue;
      const key = entry.id.name;
      const place = `${file}: ${key}`;
      if (messages.has(place)) faults.push(`${path}: ${key} is there twice`);
      messages.set(place, { file, key, variables: variablesOf(entry) });
    }
  }
  return messages;
}

function compare(original, language) {
  const translated = read(language);
  for (const place of new Set([...original.keys(), ...translated.keys()])) {
    const [wanted, found] = [original.get(place), translated.get(place)];
    if (!wanted || !found) faults.push(`${wanted ? language : ORIGINAL}/${place} is missing`);
    else if (wanted.variables !== found.variables) {
      faults.push(`${language}/${place} has variables ${found.variables}, not ${wanted.variables}`);
    }
  }
}

function sourcesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return sourcesIn(path);
    return /\.(svelte|ts)$/.test(path) ? [path] : [];
  });
}

function checkSources(original) {
  const messages = new Map();
  for (const { file, key, variables } of original.values()) {
    if (file === DESKTOP) continue;
    if (messages.has(key)) faults.push(`${ORIGINAL}/${file}: ${key} is in another file too`);
    messages.set(key, variables);
  }
  const unused = new Set([...messages.keys()].filter((key) => !LOOKED_UP.test(key)));
  for (const path of sourcesIn('src')) {
    const { uses, mistakes } = wordsIn(path);
    faults.push(...mistakes);
    for (const { place, key, variables } of uses) {
      unused.delete(key);
      if (!messages.has(key)) faults.push(`${place}: ${key} is not in the catalogue`);
      else if (messages.get(key) !== listed(variables)) {
        faults.push(`${place}: ${key} takes ${messages.get(key)}, not ${listed(variables)}`);
      }
    }
  }
  for (const key of unused) faults.push(`${key} is not used`);
}

const original = read(ORIGINAL);
for (const language of readdirSync(CATALOGUE))
  if (language !== ORIGINAL) compare(original, language);
checkSources(original);
for (const fault of faults) process.stderr.write(`${fault}\n`);
process.exitCode = faults.length > 0 ? 1 : 0;
