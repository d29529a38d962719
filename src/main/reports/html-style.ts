export const STYLE = `
:root { color-scheme: light; font: 15px/1.55 system-ui, 'Segoe UI', 'DejaVu Sans', sans-serif; color: #1c2128; background: #fff }
body { max-width: 54rem; margin: 0 auto; padding: 2.5rem 1.5rem 4rem; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.25 }
h2 { margin: 2.2rem 0 0.8rem; padding-bottom: 0.25rem; border-bottom: 1px solid #d5d9df; font-size: 1.2rem }
h3 { margin: 1.4rem 0 0.4rem; font-size: 1rem }
h2, h3, h2 + p, .caption.above { break-after: avoid }
p, ul, dl, pre { margin: 0.7rem 0 }
li + li { margin-top: 0.3rem }
.subtitle, dt, .caption { color: #5b6470 }
.subtitle { margin-top: 0.3rem }
.subtitle span { display: inline-block; white-space: pre-wrap }
.notes, .warning { white-space: pre-wrap }
.result { padding: 0.8rem 1rem; border-radius: 6px; background: #eef5fa; font-size: 1.35rem; break-inside: avoid }
.warning { padding: 0.5rem 0.8rem; border-left: 3px solid #b3261e; background: #fcf1f0; break-inside: avoid }
dl { display: grid; grid-template-columns: 7rem 1fr; gap: 0.15rem 1rem }
dd { margin: 0 }
pre { padding: 0.7rem 0.9rem; border-radius: 6px; background: #f4f5f7; font: 0.82rem/1.5 ui-monospace, 'DejaVu Sans Mono', Consolas, monospace; white-space: pre-wrap }
.formula { margin: 0.55rem 0 0.55rem 1.5rem; break-inside: avoid }
.formula svg, figure svg { max-width: 100%; height: auto }
.figures { display: flex; flex-wrap: wrap; justify-content: center; gap: 0.5rem 3%; margin: 1.2rem 0; break-inside: avoid }
figure { flex: 0 1 100%; margin: 0 }
figure:not(:only-child) { flex: 1 1 17rem }
figure svg { display: block; margin: 0 auto }
.caption { margin: 0.4rem 0; font-size: 0.85rem; line-height: 1.4 }
.caption.above { margin-top: 1.3rem }
.caption b { color: #1c2128 }
.scroll { margin-bottom: 1.2rem; overflow-x: auto }
table { border-collapse: collapse; border-block: 1.5px solid; font-size: 0.82rem; font-variant-numeric: tabular-nums; overflow-wrap: normal }
thead { border-bottom: 1px solid }
tr { break-inside: avoid }
tbody tr:nth-child(even) { background: #f6f7f9 }
th, td { padding: 0.2rem 0.45rem; text-align: left; vertical-align: top }
th { vertical-align: bottom; line-height: 1.25 }
.number { text-align: right }
td.number, td.short { white-space: nowrap }
@page { margin: 18mm }
@media print {
  :root { font-size: 9pt; print-color-adjust: exact }
  body { max-width: none; padding: 0 }
  .scroll { overflow: visible }
  table { font-size: 0.78rem }
  figure:only-child svg { zoom: 0.82 }
}
`
