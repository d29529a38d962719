<script setup lang="ts">
import { X } from '@lucide/vue'
import { onMounted, useId, useTemplateRef } from 'vue'
import IconButton from './IconButton.vue'

defineProps<{ title: string; width?: string }>()
const emit = defineEmits<{ close: []; submit: [] }>()

// The native dialog traps the focus, closes on Escape and gives the focus back.
const dialog = useTemplateRef('dialog')
const titleId = useId()
const close = (): void => dialog.value?.close()
onMounted(() => {
  dialog.value?.showModal()
  dialog.value?.querySelector<HTMLElement>('.body :is(input, select, textarea), footer .button')?.focus()
})
defineExpose({ close })
</script>

<template>
  <dialog ref="dialog" :aria-labelledby="titleId" :style="{ width: width ?? '440px' }" @close="emit('close')">
    <form @submit.prevent="emit('submit')">
      <header class="row">
        <h2 :id="titleId" class="grow">{{ title }}</h2>
        <IconButton :icon="X" label="Close" @click="close" />
      </header>
      <div class="body stack"><slot /></div>
      <footer v-if="$slots.actions" class="row">
        <slot name="status" />
        <button type="button" class="button push" @click="close">Cancel</button>
        <slot name="actions" />
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  max-width: calc(100vw - 48px);
  max-height: none;
  padding: 0;
  border: 0;
  border-radius: var(--radius-l);
  background: var(--surface);
  color: inherit;
  box-shadow: var(--shadow);
}
dialog::backdrop {
  background: var(--scrim);
}
form {
  display: flex;
  flex-direction: column;
  max-height: calc(100vh - 48px);
}
header,
footer {
  padding: var(--space-3) var(--space-4);
}
footer {
  border-top: 1px solid var(--line);
}
.body {
  padding: var(--space-1) var(--space-4) var(--space-4);
  overflow: auto;
}
</style>
