import type { Report } from '../../../shared/report/types.ts'
import type { PlacedBlock, PlacedFigure, PlacedSection } from '../layout.ts'
import { introduces, lineGroups } from '../page-breaks.ts'
import { paragraphsOf, printable } from '../text.ts'
import { escapeCodeLine, escapeLatex } from './escape.ts'
import { captionTex } from './table.ts'

/** Only what every TeX distribution has. Tables are floats, so that a paper can \input them; here they stay in place. */
const PREAMBLE = String.raw`% Compile with: pdflatex report
\documentclass[10pt,a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[margin=2cm]{geometry}
\usepackage{textcomp,amsmath,amssymb,array,booktabs,longtable,graphicx}

\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6ex}
\setlength{\LTcapwidth}{\textwidth}
\setlength{\emergencystretch}{3em}
\raggedbottom
\clubpenalty=10000
\widowpenalty=10000

% Headings and introductions stay with what follows. A long table ignores penalties, so it needs room to start.
\makeatletter
\newcommand{\keepwithnext}{\par\nobreak\@afterheading}
\makeatother
\newcommand{\needroom}{\par\penalty0\ifdim\dimexpr\pagegoal-\pagetotal\relax<12\baselineskip\newpage\fi}

% Figures and tables stay where they are written.
\makeatletter
\newenvironment{inplace}[1]{\par\medskip\noindent\minipage{\linewidth}\def\@captype{#1}\small}{\endminipage\par\medskip}
\makeatother
\renewenvironment{figure}[1][]{\inplace{figure}}{\endinplace}
\renewenvironment{table}[1][]{\inplace{table}}{\endinplace}

\newcommand{\fact}[2]{{\parskip=0pt\raggedright\leftskip=6.5em\leavevmode\llap{\makebox[6.5em][l]{\textit{#1}}}#2\par}}
\newenvironment{code}{\par\medskip\footnotesize\ttfamily\frenchspacing\raggedright\parskip=0pt\leftskip=1em}{\par\medskip}
\newcommand{\codeline}[1]{\hangindent=2em\mbox{}#1\par}
\newcommand{\formula}[1]{{\raggedright\leftskip=2em\hangindent=2em\lineskiplimit=3pt\lineskip=5pt$\displaystyle#1$\par}\smallskip}
`

function figureTex({ figure, share }: PlacedFigure, alone: boolean): string {
  const graphic = `\\includegraphics[width=${alone ? share.toFixed(3) : ''}\\linewidth]{figures/${figure.id}.pdf}`
  const content = `${graphic}\n${captionTex(figure.title, figure.caption, `fig:${figure.id}`)}`
  return alone ? content : `\\begin{minipage}[t]{${share.toFixed(3)}\\linewidth}\n${content}\n\\end{minipage}`
}

function formulaTex(tex: string, picture?: string): string {
  const source = `\\formula{${tex.replace(/(.{200,}?) /g, '$1\n')}}`
  if (!picture) return source
  return `% TeX cannot break this formula into lines, so it is set as a picture.\n${source.replace(/^/gm, '% ')}\n\\formula{\\includegraphics{${picture}}}`
}

function blockTex(block: PlacedBlock, pictures: Map<string, string>): string {
  switch (block.type) {
    case 'paragraph':
      return escapeLatex(block.text)
    case 'subheading':
      return `\\subsection*{${escapeLatex(block.text)}}`
    case 'warning':
      return `\\begin{quote}\n\\textbf{Warning.} ${escapeLatex(block.text)}\n\\end{quote}`
    case 'result':
      return `\\begin{center}\\Large\n${escapeLatex(`${block.goal} = ${block.value}`)}\n\\end{center}`
    case 'list':
      return ['\\begin{itemize}', ...block.items.map((item) => `\\item ${escapeLatex(item)}`), '\\end{itemize}'].join(
        '\n',
      )
    case 'facts':
      return [
        '\\smallskip',
        ...block.facts.map(([name, value]) => `\\fact{${escapeLatex(name)}}{${escapeLatex(value)}}`),
      ].join('\n')
    case 'code':
      return [
        '\\begin{code}',
        ...lineGroups(printable(block.text)).map((lines) =>
          lines.map((line) => `\\codeline{${escapeCodeLine(line)}}`).join('\\nobreak\n'),
        ),
        '\\end{code}',
      ].join('\n')
    case 'equations':
      return block.tex.map((tex) => formulaTex(tex, pictures.get(tex))).join('\n')
    case 'table':
      return `\\input{tables/${block.table.id}}`
    case 'figures': {
      const figures = block.figures.map((figure) => figureTex(figure, block.figures.length === 1))
      return `\\begin{figure}[htbp]\n\\centering\n${figures.join('\\hfill\n')}\n\\end{figure}`
    }
  }
}

function sectionTex({ title, blocks }: PlacedSection, pictures: Map<string, string>): string[] {
  const kept = blocks.map((block, i) => introduces(block, blocks[i + 1]))
  const beforeTable = blocks[kept.indexOf(false)]?.type === 'table'
  return [
    `${beforeTable ? '\\needroom\n' : ''}\\section{${escapeLatex(title)}}`,
    ...blocks.map((block, i) => blockTex(block, pictures) + (kept[i] ? '\n\\keepwithnext' : '')),
  ]
}

/** `pictures` has the file of each formula that is too long for TeX. */
export function documentTex(report: Report, sections: PlacedSection[], pictures: Map<string, string>): string {
  const notes = paragraphsOf(report.notes).map((text) => text.trim().split('\n').map(escapeLatex).join('\\newline\n'))
  return [
    `${PREAMBLE}\n\\begin{document}`,
    `{\\LARGE\\bfseries\\raggedright ${escapeLatex(report.title)}\\par}\n\\smallskip\n${escapeLatex(report.subtitle)}\n\\medskip`,
    ...notes,
    ...sections.flatMap((section) => sectionTex(section, pictures)),
    '\\end{document}\n',
  ].join('\n\n')
}
