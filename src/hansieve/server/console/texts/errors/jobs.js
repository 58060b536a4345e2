// Why a job that tunes, suggests or trains is refused or fails, and what its result warns of.

export default {
  "cause.jobs-of-tenant-full": ["Your tenant has {limit} unfinished jobs. Wait for one to end, or stop one.", "本租户已有 {limit} 个未完成的任务。请等待任务结束，或先停止一个。"],
  "cause.jobs-of-node-full": ["The server is busy with other jobs. Try again later.", "服务正在处理其他任务，请稍后重试。"],
  "cause.jobs-not-found": ["This job has been deleted, or has expired.", "该任务已被删除或已过期。"],
  "cause.jobs-node-lost": ["The node that ran it stopped, or lost the database. Start the job again.", "执行任务的节点已停止，或无法连接数据库。请重新发起任务。"],
  "cause.jobs-not-run": ["The server could not run the job. Start it again, or ask whoever runs the server to look at its log.", "服务无法执行该任务。请重新发起，或联系运维人员查看服务日志。"],
  "cause.jobs-too-slow": ["The job was stopped after {minutes} minutes. Give it a smaller file.", "任务运行超过 {minutes} 分钟，已被终止。请换用较小的文件。"],

  "cause.examples-unreadable": ["{fault} Examples are a table with the columns “text” and “label”. The label “ok” means innocent, and any other harmful.", "{fault}样本须是含 text 和 label 两列的表格：标签 ok 表示正常，其他标签表示违规。"],
  "cause.examples-from-records": ["{fault} An approved record counts as innocent, and a rejected one as harmful.", "{fault}已通过的审核记录算作正常样本，已驳回的算作违规样本。"],
  "cause.examples-no-text": ["No row has a text.", "没有任何一行含有文本。"],
  "cause.examples-no-label": ["No row has both a text and a label.", "没有任何一行同时含有文本和标签。"],
  "cause.examples-empty-label": ["Example {number} has an empty label. Write “ok” or a category.", "第 {number} 条样本的标签为空，请填写 ok 或一个分类。"],
  "cause.examples-bad-label": ["The label “{label}” is longer than {limit} characters, or holds a broken character. Rename it.", "标签“{label}”超过 {limit} 个字符，或含有损坏的字符，请修改。"],
  "cause.examples-too-long": ["The examples have more than {limit} characters in all. Give only the newest.", "样本总长度超过 {limit} 个字符，请只保留最新的一部分。"],
  "cause.examples-no-records": ["No approved or rejected record has a text. Decide some in the review queue, or upload examples.", "还没有带原文的已通过或已驳回记录。请先在待审队列中处理一些，或上传样本。"],
  "cause.examples-none-harmful": ["No example is harmful. Add some with a label other than “ok”, or reject some records.", "没有违规样本。请添加标签不是 ok 的样本，或先驳回一些记录。"],
  "cause.examples-one-label": ["Every example has the label “{label}”. Training needs {least} different innocent texts, labelled “ok”, and {least} harmful ones.", "所有样本的标签都是“{label}”。训练至少需要 {least} 条不重复的正常样本（标签为 ok）和 {least} 条违规样本。"],
  "cause.examples-none-innocent": ["No example is labelled “ok”, only {labels}. Training needs {least} different innocent texts with that label.", "没有标签为 ok 的样本，现有标签：{labels}。训练至少需要 {least} 条不重复的正常样本。"],
  "cause.examples-too-few": ["There are too few different examples: {innocent} innocent and {harmful} harmful. Training needs {least} of each.", "样本太少：去重后正常 {innocent} 条，违规 {harmful} 条。训练需要两类各至少 {least} 条。"],
  "cause.examples-too-many-labels": ["The examples have {count} labels. Merge them into at most {limit} categories and “ok”.", "样本有 {count} 种标签。除 ok 外最多 {limit} 种，请合并一部分。"],
  "cause.traffic-empty": ["The file has no messages. Choose another.", "文件中没有任何消息，请换一个文件。"],

  "cause.examples-newest-only": ["There are too many decided records, so only the newest {count} were used.", "审核记录太多，只使用了最新的 {count} 条。"],
  "cause.examples-all-harmful": ["No example is labelled “ok”, so all count as harmful: {labels}.", "没有标签为 ok 的样本，因此全部按违规处理：{labels}。"],
  "cause.examples-all-flagged": ["The policy already flags every harmful example. Upload some that it missed.", "该策略已能命中全部违规样本，请上传一些它漏掉的。"],
  "cause.examples-unlabelled": ["Examples left out for having no label: {count}.", "已跳过 {count} 条没有标签的样本。"],
  "cause.traffic-more-faults": ["More lines with faults: {count}.", "另有 {count} 行存在问题。"],
  "cause.traffic-every-cell": ["Every cell counted as a message, also ids and dates. Name the column that holds the messages, and start again.", "所有单元格（包括编号和日期）都被当成了消息。请填写消息所在的列名后重新发起。"],
};
