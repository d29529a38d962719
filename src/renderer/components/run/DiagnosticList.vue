<script setup lang="ts">
import { formatNumber } from '../../../shared/format.ts'
import type { Diagnostic, DiagnosticCode } from '../../../solver/types.ts'
import NoticeBox from '../ui/NoticeBox.vue'

defineProps<{ diagnostics: Diagnostic[] }>()

const TITLES: Record<DiagnosticCode, string> = {
  syntax: 'The model cannot be read',
  'unknown-name': 'A name is unknown',
  'invalid-model': 'The model needs a look',
  'invalid-option': 'An option cannot be used',
  'too-large': 'The problem is too large',
  'not-periodic': 'The forcing does not repeat',
  'no-periodic-orbit': 'No periodic orbit',
  'unstable-orbit': 'The orbit is unstable',
  tipping: 'A tipping point is passed',
  'weak-separation': 'The time scales are close',
  'blow-up': 'The solution blows up',
  'not-finite': 'A value is not finite',
  'goal-not-reached': 'The goal is never reached',
  unsupported: 'Not supported',
  'limit-reached': 'A limit was reached',
  converted: 'Converted from another format',
  internal: 'An error of Twoscale’s own',
}

function titleOf({ code, message, time, line }: Diagnostic): string {
  const when = time === undefined || message.includes('t = ') ? '' : ` at t = ${formatNumber(time, 4)}`
  return `${TITLES[code] ?? code}${when}${line ? ` (line ${line})` : ''}`
}
</script>

<template>
  <NoticeBox
    v-for="(diagnostic, i) in diagnostics"
    :key="i"
    :tone="diagnostic.severity === 'error' ? 'bad' : 'warn'"
    :title="titleOf(diagnostic)"
  >
    {{ diagnostic.message }} <code class="muted number">{{ diagnostic.code }}</code>
  </NoticeBox>
</template>
