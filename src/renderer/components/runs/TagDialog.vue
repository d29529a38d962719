<script setup lang="ts">
import { reactive } from 'vue'
import { countOf } from '../../../shared/format.ts'
import { editRuns } from '../../composables/useRunActions.ts'
import { parseTags } from '../../lib/fields.ts'
import FormDialog from '../ui/FormDialog.vue'
import TextField from '../ui/TextField.vue'

const { ids } = defineProps<{ ids: string[] }>()
const form = reactive({ add: '', remove: '' })
const perform = (): Promise<unknown> =>
  editRuns(ids, { addTags: parseTags(form.add), removeTags: parseTags(form.remove) })
</script>

<template>
  <FormDialog :title="`Tag ${countOf(ids.length, 'run')}`" action="Apply" :perform="perform">
    <TextField v-model="form.add" label="Tags to add, with commas between them" />
    <TextField v-model="form.remove" label="Tags to remove" />
  </FormDialog>
</template>
