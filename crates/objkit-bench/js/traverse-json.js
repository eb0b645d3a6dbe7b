// @ts-check
const traverseJson = require('traverse-json')
const { serve } = require('./serve')

/**
 * @param {Json} doc
 * @returns {import('./serve').Work}
 */
function prepare(doc) {
  return () => {
    const next = traverseJson(doc)
    let leaves = 0
    let pointerLength = 0
    for (let step = next(); !step.done; step = next()) {
      leaves++
      pointerLength += step.value[0].length
    }
    return () => [leaves, pointerLength]
  }
}

serve(prepare)
