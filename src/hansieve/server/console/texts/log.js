// The overview, the hit log, the playground, and how a hit is explained.

export default {
  "page.overview": ["Overview", "概览"],
  "page.overview.help": ["Checked texts that had hits, by verdict and by rule.", "有命中的文本，按处置结果和词条统计。"],
  "page.playground": ["Playground", "在线测试"],
  "page.playground.help": ["See what a policy does with a text, and why.", "输入文本，实时查看命中结果和原因。"],
  "page.hits": ["Hit log", "命中记录"],
  "page.hits.help": ["Recent texts that had hits, newest first.", "最近有命中的文本，按时间倒序排列。"],

  "hours.24": ["Last 24 hours", "最近 24 小时"],
  "hours.168": ["Last 7 days", "最近 7 天"],
  "hours.720": ["Last 30 days", "最近 30 天"],
  "overview.period": ["Period", "时间范围"],
  "overview.total": ["Texts with hits", "命中文本"],
  "overview.overTime": ["Hits over time", "命中趋势"],
  "overview.byRule": ["Rules that hit most", "命中最多的词条"],
  "overview.empty": ["No hits in this period", "这段时间没有命中"],

  "playground.placeholder": ["Type or paste a text", "输入或粘贴要检测的文本"],
  "playground.unlogged": ["What you try here is not logged.", "这里的测试不会写入命中记录。"],
  "playground.logged": ["With this key, what you try here is logged like any other check.", "使用当前密钥时，这里的测试也会写入命中记录。"],
  "playground.empty": ["Nothing to check yet", "还没有输入文本"],
  "playground.empty.help": ["Hits light up as you type, each with its reason.", "命中的内容会随输入高亮，并逐字说明原因。"],
  "playground.example": ["Try an example", "试试示例"],
  "playground.verdict": ["Verdict", "处置结果"],
  "playground.reasons": ["Hits ({count})", "命中详情（{count}）"],
  "playground.confidence": ["Confidence {percent}%", "置信度 {percent}%"],
  "playground.alone": ["Only logged: nothing nearby supports it", "附近没有佐证，只记录"],
  "playground.same": ["as listed", "原字"],
  "playground.clean": ["No hits", "没有命中"],
  "playground.clean.help": ["This policy lets the text through unchanged.", "这段文本在当前策略下会原样放行。"],

  "hits.search": ["Exact word", "输入完整词条筛选"],
  "hits.noText": ["The text was not stored", "未保存原文"],
  "hits.decided": ["{status} by {reviewer}, {time}", "{status}，审核人 {reviewer}，{time}"],
  "hits.empty": ["No hits yet", "还没有命中记录"],
  "hits.empty.help": ["Texts sent to /v1/check show up here when they have a hit.", "通过 /v1/check 检测的文本命中后会显示在这里。"],
};
