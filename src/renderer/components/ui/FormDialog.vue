<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue'
import { useTemplateRef } from 'vue'
import { useSubmit } from '../../composables/useSubmit.ts'
import ModalDialog from './ModalDialog.vue'
import NoticeBox from './NoticeBox.vue'

const props = defineProps<{ title: string; action: string; disabled?: boolean; perform: () => Promise<unknown> }>()
const dialog = useTemplateRef('dialog')
const { busy, error, submit } = useSubmit(() => props.perform())

/** After a failure the dialog stays open, with all that was typed. */
async function submitAndClose(): Promise<void> {
  if (!props.disabled && (await submit())) dialog.value?.close()
}
</script>

<template>
  <ModalDialog ref="dialog" :title="title" @submit="submitAndClose">
    <slot />
    <NoticeBox v-if="error" tone="bad" role="alert">{{ error }}</NoticeBox>
    <template #status><slot name="status" /></template>
    <template #actions>
      <button class="button primary" :disabled="disabled" :aria-busy="busy">
        <LoaderCircle v-if="busy" class="spin" />{{ action }}
      </button>
    </template>
  </ModalDialog>
</template>
