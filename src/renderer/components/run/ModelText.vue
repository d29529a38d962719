<script setup lang="ts">
import { computed } from 'vue'
import { highlightedPieces } from '../../editor/language.ts'

const { text } = defineProps<{ text: string }>()

/** Beyond this, a span for each token would slow the page. */
const LONGEST_HIGHLIGHTED = 20_000
const pieces = computed(() => (text.length > LONGEST_HIGHLIGHTED ? [{ text, classes: '' }] : highlightedPieces(text)))
</script>

<template>
  <pre
    class="card"
    role="group"
    aria-label="Text of the model"
    tabindex="0"
  ><span v-for="(piece, i) in pieces" :key="i" :class="piece.classes">{{ piece.text }}</span></pre>
</template>

<style scoped>
pre {
  max-height: 560px;
  overflow: auto;
}
</style>
