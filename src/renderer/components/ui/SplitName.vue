<script setup lang="ts">
import { computed } from 'vue'
import { splitName } from '../../../shared/analysis/labels.ts'

/** The runs of a study differ in their values. With no room the study's name gives way, then, if `tight`, the axes'. */
const { name, tight } = defineProps<{ name: string; tight?: boolean }>()

/** Up to this many characters, cutting a name would gain nothing. */
const SHORT = 6

const pieces = computed(() => {
  const [head, tail] = splitName(name)
  const rest = tight && head ? tail.split(/(?==)|(?<=, )/) : [tail]
  return [
    { text: head, kind: head.length > SHORT && 'head' },
    ...rest.map((text, i) => ({ text, kind: rest[i + 1]?.startsWith('=') && text.length > SHORT && 'axis' })),
  ].filter(({ text }) => text !== '')
})
</script>

<template>
  <span class="name"
    ><span v-for="({ text, kind }, i) in pieces" :key="i" :class="kind">{{ text }}</span></span
  >
</template>

<style scoped>
.name {
  display: flex;
  min-width: 0;
}

.name > span {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: pre;
}

.head {
  flex-shrink: 1e12;
  min-width: 5ch;
}

.axis {
  flex-shrink: 1e6;
  min-width: 4ch;
}
</style>
