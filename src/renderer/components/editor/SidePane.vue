<script setup lang="ts">
import { ref, watch } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import ChoiceGroup from '../ui/ChoiceGroup.vue'
import LanguageReference from './LanguageReference.vue'

const PANES = [
  { value: 'preview', label: 'Preview' },
  { value: 'reference', label: 'Language' },
]
const route = useRoute()
const router = useRouter()
const pane = ref('preview')
watch(
  () => route.query.pane,
  (asked) => (pane.value = asked === 'reference' ? asked : 'preview'),
  { immediate: true },
)
const show = (value: string): unknown => router.replace({ query: value === 'preview' ? {} : { pane: value } })
</script>

<template>
  <section class="side stack" aria-label="Beside the model">
    <h2 class="visually-hidden">Beside the model</h2>
    <ChoiceGroup label="Show" :options="PANES" :model-value="pane" @update:model-value="show" />
    <div v-show="pane === 'preview'"><slot /></div>
    <LanguageReference v-if="pane === 'reference'" />
  </section>
</template>

<style scoped>
.side {
  position: relative;
  padding: var(--space-3) var(--space-4) var(--space-4);
  overflow: auto;
}
</style>
