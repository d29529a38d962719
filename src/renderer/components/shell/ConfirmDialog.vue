<script setup lang="ts">
import { useTemplateRef } from 'vue'
import ModalDialog from '../ui/ModalDialog.vue'

export interface Question {
  title: string
  text: string
  /** The label of the button that goes on. */
  action: string
  /** A safer way to go on: it runs first. */
  precaution?: { label: string; run: () => void }
}

const { question } = defineProps<{ question: Question }>()
const emit = defineEmits<{ confirm: [] }>()
const dialog = useTemplateRef('dialog')

function confirm(first?: () => void): void {
  first?.()
  emit('confirm')
  dialog.value?.close()
}
</script>

<template>
  <ModalDialog ref="dialog" :title="question.title">
    <p>{{ question.text }}</p>
    <template #actions>
      <button type="button" class="button danger" @click="confirm()">{{ question.action }}</button>
      <button v-if="question.precaution" type="button" class="button primary" @click="confirm(question.precaution.run)">
        {{ question.precaution.label }}
      </button>
    </template>
  </ModalDialog>
</template>
