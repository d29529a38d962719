/** The sections that every kind of report ends with: what was solved, how to repeat it and what to cite. */
import { runLabels } from '../../../shared/analysis/labels.ts'
import { breakCommand, repeatCommand, studyCommand } from '../../../shared/analysis/command.ts'
import { settingsOf, type Setting } from '../../../shared/analysis/settings.ts'
import { shortened } from '../../../shared/charts/datasets.ts'
import { RESOLVED } from '../../../shared/paper/experiments.ts'
import type { StoredRun } from '../../../shared/records.ts'
import type { Block, ReportFormat } from '../../../shared/report/types.ts'
import { modelToLatex, type FormulaKind } from '../../../solver/model/latex.ts'
import { readModel } from '../../../solver/model/read.ts'
import type { Overrides } from '../../../solver/types.ts'
import { VERSION } from '../../package.ts'
import type { ModelSource, Subject } from '../subject.ts'
import { paragraph, subheading, type Contents } from './blocks.ts'

export const PAPER = {
  authors: ['L. Lautsch', 'T. Richter'],
  title: 'Error estimation and adaptivity for differential equations with multiple scales in time',
}
const FORMULAS_IN_A_ROW = 5
/** Fewer characters than a line of code holds, in a PDF report and in LaTeX. */
const PRINTED_COLUMNS = 96

/** The versions that computed the runs, which may be older than the one that reports them. */
export function versionsOf(runs: StoredRun[]): string {
  return [...new Set(runs.map(({ versions }) => versions.twoscale))].join(', ') || VERSION
}

export function citations(runs: StoredRun[]): string[] {
  return [
    `${PAPER.authors.join(' and ')}, ${PAPER.title}.`,
    `The Twoscale authors, Twoscale, version ${versionsOf(runs)}.`,
  ]
}

function modelArgument({ example, fileName }: ModelSource): string {
  return example ?? fileName
}

export function commandOf({ models }: Subject, run: StoredRun): string {
  return repeatCommand(run, models.filter(({ text }) => text === run.modelText).map(modelArgument)[0])
}

/** The commands that make all of the subject again. */
export function commandsOf(subject: Subject): string[] {
  const { study, runs, models } = subject
  if (!study) return runs.map((run) => commandOf(subject, run))
  const resolved = study.points.some(({ label, run }) => label === RESOLVED.label && run)
  return [studyCommand(study, models.map(modelArgument)[0]) + (resolved ? ' --resolved' : '')]
}

/** The overrides of the first run, and of one run for each override that is not the same in all. */
function differentOverrides(runs: StoredRun[]): Overrides[] {
  const [first = {}, ...others] = runs.map(({ options }): Overrides => options)
  const names = new Set([first, ...others].flatMap(({ set = {} }) => Object.keys(set)))
  const differing = [...names].map((name) => others.find(({ set }) => set?.[name] !== first.set?.[name]))
  const goalsIn = ({ goal, addGoals = [] }: Overrides): string => JSON.stringify([goal, addGoals])
  const otherGoals = others.find((other) => goalsIn(other) !== goalsIn(first))
  return [first, ...new Set([...differing, otherGoals])].filter((overrides) => overrides !== undefined)
}

/** The formulas that hold under each of the overrides. */
function formulasOf(text: string, overrides: Overrides[], unicode: boolean): string[] {
  const [first, ...others] = overrides.map((each) => modelToLatex(text, { ...each, unicode }))
  const common = first.filter(({ tex }) => others.every((formulas) => formulas.some((other) => other.tex === tex)))
  const ofKind = (...kinds: FormulaKind[]): string[] =>
    common.filter(({ kind }) => kinds.includes(kind)).map(({ tex }) => tex)
  const inRows = (list: string[]): string[] =>
    list.flatMap((_, i) =>
      i % FORMULAS_IN_A_ROW === 0 ? [list.slice(i, i + FORMULAS_IN_A_ROW).join(',\\qquad ')] : [],
    )
  return [
    ...ofKind('equation', 'jump'),
    ...ofKind('definition'),
    ...inRows(ofKind('start')),
    ...inRows(ofKind('parameter')),
    ...inRows(ofKind('setting')),
    ...ofKind('goal').map((tex) => `\\text{goal:}\\quad ${tex}`),
  ]
}

/** A browser finds a font for any letter, MathJax also has the Cyrillic ones, and pdflatex has neither. */
function hasLetters(format: ReportFormat, text: string): boolean {
  return format === 'html' || (format === 'pdf' && !/(?![\0-\u052F])\p{L}/u.test(text.replace(/#.*/g, '')))
}

function equationBlocks({ kind }: Subject, { text, runs }: ModelSource, unicode: boolean): Block[] {
  // Two runs of the reproduction undo the corrections, which must not hide the corrected values.
  const overrides = differentOverrides(kind === 'reproduction' ? [] : runs)
  const remarks = [
    ...(readModel(text, overrides[0]).model?.startOnOrbit
      ? ['The fast states start on the periodic orbit that their start values select.']
      : []),
    ...(overrides.length > 1 ? ['Values that differ between the runs are left out.'] : []),
  ]
  return [
    { type: 'equations', tex: formulasOf(text, overrides, unicode) },
    ...(remarks.length > 0 ? [paragraph(remarks.join(' '))] : []),
  ]
}

function settingBlocks(runs: StoredRun[]): Block[] {
  if (runs.length === 0) return []
  const [first, ...others] = runs.map(settingsOf)
  const common = first.filter((setting) =>
    others.every((settings) =>
      settings.some(
        ({ kind, name, value }) => kind === setting.kind && name === setting.name && value === setting.value,
      ),
    ),
  )
  const joined = (kind: Setting['kind']): string =>
    common
      .filter((setting) => setting.kind === kind)
      .map(({ name, value }) => `${name} = ${value}`)
      .join(', ')
  const platforms = new Set(
    runs.map(({ versions }) => `Node ${versions.node.replace(/^v/, '')} on ${versions.platform}`),
  )
  const facts: [string, string][] = [
    ...common
      .filter(({ kind, name }) => kind === 'model' && name !== 'model text')
      .map(({ name, value }): [string, string] => [name, value]),
    ['parameters', joined('parameter')],
    ['options', joined('option')],
    ['version', `Twoscale ${versionsOf(runs)}, ${[...platforms].join('; ')}`],
  ]
  const scope = others.length > 0 ? [paragraph('The runs of this model have these settings in common.')] : []
  return [...scope, { type: 'facts', facts: facts.filter(([, value]) => value !== '') }]
}

function repeatBlocks(subject: Subject, format: ReportFormat): Block[] {
  const files = subject.models.filter(({ example }) => example === null).map(({ fileName }) => fileName)
  const labels = runLabels(subject.runs)
  const width = format === 'pdf' || format === 'zip' ? PRINTED_COLUMNS : Infinity
  const commands = commandsOf(subject).map((command) => breakCommand(command, width))
  const comment = (i: number): string =>
    commands.length > 1 ? `# ${shortened(labels[i].replace(/\s+/g, ' '), width - 2)}\n` : ''
  return [
    paragraph(
      files.length > 0
        ? `Save the ${files.length > 1 ? 'models' : 'model'} above${format === 'pdf' ? ', also attached to this file,' : ''} as ${files.join(', ')}, then run:`
        : 'To compute this again, run:',
    ),
    { type: 'code', text: commands.map((command, i) => comment(i) + command).join('\n') },
    paragraph('If you publish these results, please cite the method and the software:'),
    { type: 'list', items: citations(subject.runs) },
  ]
}

export function provenanceContents(subject: Subject, format: ReportFormat): Contents {
  const perModel = (blocks: (model: ModelSource) => Block[]): Block[] =>
    subject.models.flatMap((model) => [
      ...(subject.models.length > 1 ? [subheading(`${model.name} (${model.fileName})`)] : []),
      ...blocks(model),
    ])
  return {
    equations: () => perModel((model) => equationBlocks(subject, model, hasLetters(format, model.text))),
    model: () => perModel(({ runs, text }) => [...settingBlocks(runs), { type: 'code', text: text.trimEnd() }]),
    repeat: () => repeatBlocks(subject, format),
  }
}
