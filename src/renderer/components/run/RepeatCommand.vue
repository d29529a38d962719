<script setup lang="ts">
import { computed } from 'vue'
import { modelFileName } from '../../../shared/analysis/command.ts'
import { saveModel } from '../../lib/files.ts'
import CommandLine from '../ui/CommandLine.vue'

/** A command, with the model file that it names. */
const { modelName } = defineProps<{ command: string; modelName: string | null; modelText: string }>()
const fileName = computed(() => modelFileName(modelName))
</script>

<template>
  <div class="row">
    <h3 class="grow">To repeat it at the command line</h3>
    <button type="button" class="button" :title="fileName" @click="saveModel(modelText, fileName)">
      Save the model
    </button>
  </div>
  <CommandLine :command="command" />
</template>
