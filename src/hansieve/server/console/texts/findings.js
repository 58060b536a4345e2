// Lint's findings in Chinese: by code, what is wrong with the word, and what to do. The server sends the English.

const OTHER = "“{other}”（{other_file} 第 {other_line} 行）";
const WRITE = "改为“{fixed}”";
const NARROW = "设为“弱特征”，用“须同时出现”加一个限定词，或把动作改为“记录”";

// Why a line is left out or a column ignored, and what to do, by the finding's `cause`.
export const CAUSES = {
  regex: ["像是正则表达式", "逐个列出各种写法，或在字与字之间用 * 表示间隔"],
  "too-long": ["超过长度上限", "缩短，或拆成多条"],
  empty: ["没有可见的词条内容", "补上词条，或删除这一行"],
  columns: ["列数比其他行多", "只保留词条；如果是表格，请给含分隔符的词条加引号"],
  lines: ["单元格内有换行", "每个词条单独占一行"],
  quotes: ["引号不成对", "补全引号；单元格内的引号写成两个"],
  "lost-cell": ["单元格被表格软件转成了日期或错误值", "把单元格设为文本后重新输入"],
  invalid: ["不是有效的词条", "修正或删除这一行"],
  "ignored-column": ["这一列已忽略", "删除该列，或改用支持的列名和取值"],
  "ignored-tags": ["有多个标签，这一条及后续词条都只取第一个作为分类", "每条只保留一个标签"],
  "ignored-replacement": ["等号按词条内容处理，因为文件中很少有行带替换词", "如果等号后面是替换词，请改用 =>"],
  "ignored-level": ["末尾的字母按词条内容处理，因为文件中很少有行带级别", "如果它是级别，请在前面加制表符"],
};

export const FINDINGS = {
  "left-out": ["已跳过：{reason}", "{remedy}"],
  ignored: ["{reason}", "{remedy}"],
  duplicate: [`与${OTHER}重复`, "保留其中一条即可"],
  conflict: [`与${OTHER}重复，但“{field}”是“{value}”而不是“{other_value}”`, "只保留需要的一条；否则两条都会命中，以更严厉的动作为准"],
  covered: [`在{profile}模式下已被${OTHER}覆盖`, "可以删除，除非它在任何上下文中都必须命中"],
  "holds-shorter": [`包含${OTHER}，且后者的动作不比它轻`, "可以删除，除非需要整词打码或识别它的变体"],
  allowed: ["会被白名单“{phrase}”放行", "删除该词条，或把白名单写得更具体"],
  "unless-self": ["永远不会命中：排除词“{term}”是它自身的一部分", "从排除词中删除“{term}”"],
  "unless-required": ["要求同时出现“{required}”，与排除词“{term}”矛盾", "删除排除词“{term}”，或不再要求“{required}”"],
  "requires-allowed": ["要求同时出现“{term}”，但这个词会被白名单放行", "删除这条白名单，或把它写得更具体"],
  "within-too-small": ["的上下文范围至少要 {least} 才能容纳须同时出现的词，现在是 {within}", "调大上下文范围"],
  "cue-allowed": ["的佐证词“{cue}”会被白名单放行，起不到作用", "删除这个佐证词，或把白名单写得更具体"],
  "unless-cue": ["的佐证词“{cue}”与排除词“{term}”矛盾", "删除排除词“{term}”或佐证词“{cue}”"],
  "cue-self": ["本身就包含佐证词“{cue}”，单独出现也会执行动作", "从佐证词中删除“{cue}”"],
  overruled: [`单独出现时本应只记录，但${OTHER}无需佐证，且动作不比它轻`, "只保留需要的一条"],
  "no-effect": ["的动作是“记录”，“{field}”不起作用", "把动作改为有佐证时要执行的动作，或去掉“{field}”"],
  mojibake: ["疑似乱码：{encoding} 文本被按其他编码读取", "原文可能是“{fixed}”；请用 UTF-8 重新导出词库"],
  "lost-characters": ["在转码时丢失了字符", "从原始词库重新复制"],
  escaped: ["含有 HTML 实体或转义序列，只会按字面匹配", WRITE],
  regex: ["像是正则表达式，但“{syntax}”只会按字面匹配", "逐个列出各种写法，或在字与字之间用 * 表示间隔"],
  "edge-star": ["的首尾有星号，这里的星号不是通配符", WRITE],
  "stray-punctuation": ["的首尾有引号或分隔符，文本也带上它们才会命中", WRITE],
  invisible: ["含有不可见字符：{characters}", WRITE],
  "everyday-word": ["是常用词，容易误伤正常文本", NARROW],
  "one-character": ["只有一个字，容易误伤正常文本", NARROW],
  "too-short": ["太短，容易误伤正常的编号、数字或单词", NARROW],
};
