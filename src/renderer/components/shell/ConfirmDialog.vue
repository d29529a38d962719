<script setup lang="ts">
import { useTemplateRef } from 'vue'
import ModalDialog from '../ui/ModalDialog.vue'

export interface Question {
  title: string
  text: string
  /** What going on will do. */
  consequences?: string[]
  /** The label of the button that goes on. */
  action: string
  /** A safer way to go on: it runs first, and must resolve to true. */
  precaution?: { label: string; run: () => Promise<boolean> }
}

const { question } = defineProps<{ question: Question }>()
const emit = defineEmits<{ confirm: [] }>()
const dialog = useTemplateRef('dialog')

async function confirm(first?: () => Promise<boolean>): Promise<void> {
  if (first && !(await first())) return
  emit('confirm')
  dialog.value?.close()
}
</script>

<template>
  <ModalDialog ref="dialog" :title="question.title">
    <p>{{ question.text }}</p>
    <ul v-if="question.consequences?.length" class="stack tight">
      <li v-for="text in question.consequences" :key="text">{{ text }}</li>
    </ul>
    <template #actions>
      <button type="button" class="button danger" @click="confirm()">{{ question.action }}</button>
      <button v-if="question.precaution" type="button" class="button primary" @click="confirm(question.precaution.run)">
        {{ question.precaution.label }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
ul {
  padding-left: var(--space-4);
  list-style: disc;
  overflow-wrap: anywhere;
}
</style>
