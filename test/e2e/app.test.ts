// One file for Vitest, so that one Chromium serves all the scenarios.
import './scenarios/first-run.ts'
import './scenarios/writing.ts'
import './scenarios/drafts.ts'
import './scenarios/formats.ts'
import './scenarios/browsing.ts'
import './scenarios/deleting.ts'
import './scenarios/studies.ts'
import './scenarios/layout.ts'
