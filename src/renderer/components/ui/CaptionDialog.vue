<script setup lang="ts">
import { reactive } from 'vue'
import { parseTags } from '../../lib/fields.ts'
import FormDialog from './FormDialog.vue'
import TextField from './TextField.vue'

/** What a user writes about a run, a study or a comparison. Only runs have tags. */
export interface Caption {
  name: string
  notes: string
  tags?: string[]
}

const { caption, save } = defineProps<{
  title: string
  caption: Caption
  save: (caption: Caption) => Promise<unknown>
}>()
const form = reactive({ name: caption.name, notes: caption.notes, tags: caption.tags?.join(', ') ?? '' })

function perform(): Promise<unknown> {
  // A tag given at the command line may hold a comma, and must survive an edit of the name.
  const edited = caption.tags && form.tags !== caption.tags.join(', ')
  return save({ name: form.name.trim(), notes: form.notes, ...(edited && { tags: parseTags(form.tags) }) })
}
</script>

<template>
  <FormDialog :title="title" action="Save" :disabled="!form.name.trim()" :perform="perform">
    <TextField v-model="form.name" label="Name" maxlength="1000" />
    <TextField v-if="caption.tags" v-model="form.tags" label="Tags, with commas between them" />
    <label class="field"
      ><span class="label">Notes</span><textarea v-model="form.notes" class="input" rows="5" />
    </label>
  </FormDialog>
</template>
