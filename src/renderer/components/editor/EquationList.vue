<script setup lang="ts">
import { useElementSize } from '@vueuse/core'
import { computed, useTemplateRef } from 'vue'
import type { Formula, FormulaKind } from '../../../solver/model/latex.ts'
import { useWorker } from '../../composables/useWorker.ts'
import type { TypesetFormula, TypesetRequest } from '../../editor/typeset-worker.ts'
import TypesetWorker from '../../editor/typeset-worker.ts?worker'

const { formulas } = defineProps<{ formulas: Formula[] }>()

const MOST = 100
const PIXELS_PER_EX = 7.2
const GROUPS: { label: string; kinds: FormulaKind[] }[] = [
  { label: '', kinds: ['equation', 'jump'] },
  { label: 'where', kinds: ['definition'] },
  { label: 'from', kinds: ['start'] },
  { label: 'goal', kinds: ['goal'] },
]

const wanted = computed(() => GROUPS.flatMap(({ kinds }) => formulas.filter(({ kind }) => kinds.includes(kind))))
const { width: pixels } = useElementSize(useTemplateRef('list'))
// In steps of five ex, so that resizing the window does not set everything again at each pixel.
const width = computed(() => 5 * Math.max(5, Math.floor(pixels.value / PIXELS_PER_EX / 5)))
const set = useWorker<TypesetRequest, TypesetFormula[]>(new TypesetWorker(), () => ({
  formulas: wanted.value.slice(0, MOST),
  width: width.value,
}))
const groups = computed(() =>
  GROUPS.map(({ label, kinds }) => ({
    label,
    members: set.value?.filter(({ kind }) => kinds.includes(kind)) ?? [],
  })).filter(({ members }) => members.length > 0),
)
</script>

<template>
  <section ref="list" class="equations card stack" aria-label="Equations" tabindex="0">
    <h3>Equations</h3>
    <div v-for="{ label, members } in groups" :key="label" class="group" :class="{ inline: label }">
      <span v-if="label" class="label">{{ label }}</span>
      <template v-for="({ tex, svg }, i) in members" :key="i">
        <!-- eslint-disable-next-line vue/no-v-html -- MathJax writes this markup, and escapes the text within it. -->
        <div v-if="svg" class="formula" role="math" :aria-label="tex" v-html="svg" />
        <code v-else>{{ tex }}</code>
      </template>
    </div>
    <p v-if="wanted.length > MOST" class="muted">And {{ wanted.length - MOST }} more. A report shows them all.</p>
    <p v-if="wanted.length === 0" class="muted">The equations appear here, typeset, as you write them.</p>
  </section>
</template>

<style scoped>
.equations {
  flex: none;
  max-height: 52vh;
  overflow: auto;
}
.group {
  display: flex;
  flex-direction: column;
  gap: var(--space-3) var(--space-4);
}
.inline {
  flex-flow: row wrap;
  align-items: baseline;
  padding-left: 44px;
}
.label {
  width: 44px;
  margin: 0 calc(-1 * var(--space-4)) 0 -44px;
}
.formula {
  max-width: 100%;
  font-size: var(--text-m);
}
.formula :deep(svg) {
  max-width: 100%;
  overflow: visible;
}
</style>
