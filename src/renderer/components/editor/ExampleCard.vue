<script setup lang="ts">
import { Play, SquarePen } from '@lucide/vue'
import { AS_IN_THE_PAPER } from '../../../shared/paper/experiments.ts'
import type { Example, RunRequest } from '../../../shared/records.ts'
import { useModelFiles } from '../../composables/useModelFiles.ts'
import { useNotices } from '../../composables/useNotices.ts'
import { useSolve } from '../../composables/useSolve.ts'

const { example } = defineProps<{ example: Example; ofThePaper: boolean }>()
const request = (): RunRequest => ({ modelText: example.text, fileName: example.name })
const paperRequest = (): RunRequest => ({
  ...request(),
  options: { ...AS_IN_THE_PAPER, name: `${example.title}, as in the paper` },
})
const solve = useNotices().guarded(useSolve().solve)
const { open } = useModelFiles()
</script>

<template>
  <article class="card stack" :aria-label="example.name">
    <div>
      <code class="muted">{{ example.name }}</code>
      <h3>
        <button type="button" @click="open(request())">{{ example.title }}</button>
      </h3>
    </div>
    <p class="grow muted">{{ example.description }}</p>
    <div class="row wrap">
      <button type="button" class="button" :aria-label="`Solve ${example.name}`" @click="solve(request())">
        <Play /> Solve
      </button>
      <button
        v-if="ofThePaper"
        type="button"
        class="button"
        :aria-label="`Solve as in the paper: ${example.name}`"
        title="Ten levels of the paper’s adaptive method, from its first mesh"
        @click="solve(paperRequest())"
      >
        Solve as in the paper
      </button>
      <button type="button" class="button quiet" :aria-label="`Edit ${example.name}`" @click="open(request())">
        <SquarePen /> Edit
      </button>
    </div>
  </article>
</template>

<style scoped>
article {
  gap: var(--space-2);
}
h3 button {
  padding: 0;
  border: 0;
  background: none;
  font-size: var(--text-l);
  text-align: left;
  cursor: pointer;
}
h3 button:hover {
  color: var(--accent);
}
</style>
