<script setup lang="ts">
import { setDiagnostics } from '@codemirror/lint'
import { EditorState } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import type { Diagnostic } from '../../../solver/types.ts'
import { useDraft } from '../../composables/useDraft.ts'
import type { DraftAnalysis } from '../../editor/analysis-worker.ts'
import { editorExtensions, rangeOf, underlines, type Place } from '../../editor/extensions.ts'

const props = defineProps<{ analysis?: DraftAnalysis; problems: Diagnostic[] }>()
const { draft, change, opened } = useDraft()
const host = useTemplateRef('host')

function freshState(): EditorState {
  const report = EditorView.updateListener.of(
    ({ docChanged, state }) => docChanged && change({ modelText: state.doc.toString() }),
  )
  const extensions = [editorExtensions(() => props.analysis?.completions ?? []), report]
  return EditorState.create({ doc: draft.value.modelText, extensions })
}

const view = new EditorView({ state: freshState() })

/** The places of an analysis that the typing has overtaken would be wrong. */
function underline(problems: Diagnostic[]): void {
  if (props.analysis?.modelText === draft.value.modelText)
    view.dispatch(setDiagnostics(view.state, underlines(view.state.doc, problems)))
}

function reveal(place: Place): void {
  const { from, to } = rangeOf(view.state.doc, place)
  view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true })
  view.focus()
}

watch(() => props.problems, underline)
watch(opened, () => view.setState(freshState()))
onMounted(() => host.value?.append(view.dom))
onBeforeUnmount(() => view.destroy())
defineExpose({ reveal })
</script>

<template>
  <div ref="host" class="editor" />
</template>

<style scoped>
.editor {
  flex: 1;
  min-height: 120px;
}
</style>
